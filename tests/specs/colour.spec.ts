import { BT601_WEIGHTS, BT709_WEIGHTS } from '../../build/generated/tables';
import { encodeColour, signalOfLight } from '../../firmware/common/video/colour';

/** `codes` holds Y, Cb and Cr of white, yellow, cyan, green, magenta, red, blue and black. */
function expectBars(weights: usize, white: i32, level: i32, codes: StaticArray<i32>): void {
  for (let at = 0; at < 24; at++) {
    const bar = at / 3;
    const code = encodeColour(at % 3, weights, white, bar & 2 ? 0 : level, bar & 4 ? 0 : level, bar & 1 ? 0 : level);
    expect(code).toBe(codes[at]);
  }
}

describe('colour bars', () => {
  it('at 100% with white at 960', () => {
    expectBars(
      BT709_WEIGHTS,
      960,
      10000,
      [
        960, 512, 512, 895, 64, 553, 770, 615, 64, 705, 167, 105, 319, 857, 919, 254, 409, 960, 129, 960, 471, 64, 512,
        512,
      ],
    );
  });

  it('at 75% with white at 940, as in SMPTE RP 219', () => {
    expectBars(
      BT709_WEIGHTS,
      940,
      7500,
      [
        721, 512, 512, 674, 176, 543, 581, 589, 176, 534, 253, 207, 251, 771, 817, 204, 435, 848, 111, 848, 481, 64,
        512, 512,
      ],
    );
  });

  it('at 100% in BT.601', () => {
    expectBars(
      BT601_WEIGHTS,
      940,
      10000,
      [
        940, 512, 512, 840, 64, 585, 678, 663, 64, 578, 215, 137, 426, 809, 887, 326, 361, 960, 164, 960, 439, 64, 512,
        512,
      ],
    );
  });
});

describe('the BT.709 transfer curve', () => {
  it('is linear at the foot, and puts 18% grey at 40.9%', () => {
    expect(signalOfLight(1)).toBe(450);
    expect(signalOfLight(18)).toBe(4090);
    expect(signalOfLight(100)).toBe(10000);
  });
});
