// The patterns at the pins. bench/patterns.ts runs each of them in every format.
import { afterAll, describe, expect, it } from 'vitest';
import { buildImage } from '../../tools/build/image.ts';
import { checkSettings } from '../../tools/build/uf2/settings.ts';
import { Rig, transmit } from '../support/rig.ts';
import { circleError, colourAt, columnOf, crossings, magnitude, ROUND, rowOf, runsOf, show } from './measure.ts';

const BARS_100 = [
  [960, 512, 512],
  [895, 64, 553],
  [770, 615, 64],
  [705, 167, 105],
  [319, 857, 919],
  [254, 409, 960],
  [129, 960, 471],
  [64, 512, 512],
];

const sequence = (length, value) => Array.from({ length }, (_, index) => value(index));
const distinct = (values) => [...new Set(values)];
const plateaus = (values) => runsOf(values).flatMap(([code, length]) => (length > 8 ? [code] : []));
const decibels = (ratio) => 20 * Math.log10(ratio);

async function pictureOf(settings) {
  return (await transmit(settings)).frames[0].picture;
}

/** The active words of the line that carries a picture row, in the order of a .u16 file. */
function wordsOf({ words, picture, signal }, row) {
  const end = picture.rowLines[row] * signal.layout.lineWords;
  return Array.from(words.subarray(end - 2 * picture.width, end));
}

/** The strongest part, in dB below DC, from `from` to half the sample rate. An edge is judged by its slope. */
function stopBandDb(pulse, from) {
  const frequencies = sequence(21, (step) => from + ((0.5 - from) * step) / 20);
  return -decibels(Math.max(...frequencies.map((frequency) => magnitude(pulse, frequency))) / magnitude(pulse, 0));
}

const slopeOf = (values) => values.slice(1).map((value, x) => value - values[x]);

/** The amplitude and the frequency, in cycles a sample, of the sine that fits best. */
function fitSine(values, ground) {
  const wave = values.map((value) => value - ground);
  const inner = wave.slice(1, -1);
  const total = (term) => inner.reduce((sum, value, x) => sum + term(value, wave[x], wave[x + 2]), 0);
  // A sine's neighbours add up to 2 cos(w) times itself.
  const angle = Math.acos(total((v, before, after) => v * (before + after)) / total((v) => 2 * v * v));
  const power = total((v, before, after) => v * v - before * after) / inner.length;
  return { amplitude: Math.sqrt(power) / Math.sin(angle), frequency: angle / (2 * Math.PI) };
}

function expectRoundCircle(picture, rows, aspect, radius) {
  expect(circleError(picture, rows, aspect, radius)).toBeLessThan(ROUND);
}

/** The first and last sample of the 4:3 picture, from the outer edges of the yellow markers. */
function markedWidth(picture) {
  const edges = crossings(rowOf(picture, 'cb', 10), 512 - 224);
  return [2 * edges[0] + 0.5, 2 * edges.at(-1) + 0.5].map(Math.round);
}

describe('patterns in 625p100', async () => {
  const rig = await Rig.start({ format: '625p100', crc: 'on' }, { costScale: 1.15 });
  afterAll(() => rig.expectNoLoss());

  it('reverses the bars in the lower half', () => {
    const picture = show(rig, { pattern: 'bars-reversed' });
    const bars = (row) => sequence(8, (bar) => colourAt(picture, 60 + 120 * bar, row));
    expect(bars(269)).toEqual(BARS_100);
    expect(bars(270)).toEqual(BARS_100.toReversed());
  });

  it('shapes edges to meet the stop bands of the filter templates, which hard edges miss', () => {
    const measure = (picture) => ({
      // Green to magenta. Chroma's quarter of the luma rate is half of its own.
      luma: stopBandDb(slopeOf(rowOf(picture, 'y', 0).slice(460, 500)), 0.4),
      cb: stopBandDb(slopeOf(rowOf(picture, 'cb', 0).slice(230, 250)), 0.4),
      cr: stopBandDb(slopeOf(rowOf(picture, 'cr', 0).slice(230, 250)), 0.4),
    });
    const shaped = show(rig, { pattern: 'bars100' });
    // The templates ask for 40 dB from 0.6 and 0.3 of the luma rate, which sampling folds to these frequencies.
    for (const db of Object.values(measure(shaped))) expect(db).toBeGreaterThan(40);
    expect(crossings(rowOf(shaped, 'y', 0), 512)[0]).toBeCloseTo(479.5, 1);
    expect(2 * crossings(rowOf(shaped, 'cr', 0).slice(200, 280), 512)[0] + 400).toBeCloseTo(479.5, 1);
    for (const db of Object.values(measure(show(rig, { edges: 'hard' })))) expect(db).toBeCloseTo(0);
    rig.command('set edges shaped');
  });

  it('gives the edges of RP 219 four samples to rise, within 10%', () => {
    const picture = show(rig, { pattern: 'rp219' });
    expect([colourAt(picture, 170, 330)[0], colourAt(picture, 170, 380)[0]]).toEqual([736, 64]);
    const edge = rowOf(picture, 'y', 500).slice(260, 290);
    const rise = crossings(edge, 64 + 0.9 * 896)[0] - crossings(edge, 64 + 0.1 * 896)[0];
    expect(Math.abs(rise - 4)).toBeLessThanOrEqual(0.4);
  });

  it('fills the field and the window with any colour', () => {
    const field = show(rig, { pattern: 'field', colour: 'ycbcr:4,1019,513' });
    expect(['y', 'cb', 'cr'].map((plane) => distinct(rowOf(field, plane, 539)))).toEqual([[4], [1019], [513]]);
    const window = show(rig, { pattern: 'window', colour: '75,0,75' });
    expect(colourAt(window, 480, 270)).toEqual([255, 771, 817]);
    expect(runsOf(columnOf(window, 480)).map(([, length]) => length)).toEqual([135, 270, 171]);
    expect(crossings(rowOf(window, 'y', 270), 159.5)).toEqual([239.5, 719.5]);
    expect(rig.send('set colour pink').at(-1)).toMatch(/^error: colour takes #rrggbb/);
  });

  it('has the levels of PLUGE and of the stairs', () => {
    const pluge = show(rig, { pattern: 'pluge' });
    expect(plateaus(rowOf(pluge, 'y', 100))).toEqual([64, 46, 64, 82, 64, 100, 64, 960, 64]);
    expect(plateaus(columnOf(pluge, 720))).toEqual([64, 960, 736, 512, 288, 64]);
    for (const steps of [5, 10]) {
      const levels = sequence(steps + 1, (step) => Math.round(64 + (896 * step) / steps));
      expect(plateaus(rowOf(show(rig, { pattern: `stairs${steps}` }), 'y', 0))).toEqual(levels);
    }
  });

  it('ramps through every code', () => {
    expect(rowOf(show(rig, { pattern: 'ramp' }), 'y', 0)).toEqual(
      sequence(960, (x) => Math.min(Math.max(x + 33, 64), 960)),
    );
    const limit = rowOf(show(rig, { pattern: 'ramp-limit' }), 'y', 0);
    expect([limit[0], limit[959], ...distinct(slopeOf(limit)).sort()]).toEqual([4, 1019, 1, 2]);
    const shallow = show(rig, { pattern: 'ramp-shallow' });
    for (const plane of ['y', 'cb', 'cr']) {
      expect(distinct(rowOf(shallow, plane, 0))).toEqual(sequence(64, (step) => 480 + step));
    }
    const chroma = show(rig, { pattern: 'ramp-chroma' });
    const ramp = sequence(449, (step) => 64 + 2 * step);
    const codes = (row) => ['y', 'cb', 'cr'].map((plane) => distinct(rowOf(chroma, plane, row)));
    expect(codes(269)).toEqual([[512], ramp, [512]]);
    expect(codes(270)).toEqual([[512], [512], ramp]);
  });

  it('sends bursts of equal amplitude at their frequencies', () => {
    const picture = show(rig, { pattern: 'multiburst' });
    expect(plateaus(rowOf(picture, 'y', 0)).slice(0, 2)).toEqual([781, 243]);
    for (const [burst, megahertz] of [2, 4, 8, 16, 19.2, 23.2, 29.6].entries()) {
      const start = 100 + 122 * burst;
      const luma = fitSine(rowOf(picture, 'y', 0).slice(start + 10, start + 104), 512);
      const chroma = fitSine(rowOf(picture, 'cr', 400).slice(start / 2 + 10, start / 2 + 47), 512);
      expect((luma.frequency * 74.25) / megahertz).toBeCloseTo(1, 2);
      expect((chroma.frequency * 74.25) / megahertz).toBeCloseTo(1, 1);
      expect(Math.abs(luma.amplitude - 0.3 * 896)).toBeLessThan(2);
      expect(Math.abs(chroma.amplitude - 0.2 * 896)).toBeLessThan(3);
    }
  });

  it('sweeps evenly to 0.4 of the sample rate, with a scale', () => {
    const picture = show(rig, { pattern: 'sweep' });
    const wave = (age, top, size) => 512 + size * Math.sin((Math.PI * top * age * age) / 900);
    for (let age = 20; age <= 900; age += 2) {
      expect(Math.abs(colourAt(picture, 30 + age, 0)[0] - wave(age, 0.4, 268.8))).toBeLessThan(1);
      expect(Math.abs(colourAt(picture, 30 + age, 400)[1] - wave(age, 0.2, 179.2))).toBeLessThan(1);
    }
    expect(rowOf(picture, 'y', 350).flatMap((code, x) => (code === 960 ? [x] : []))).toEqual([30, 255, 480, 705, 930]);
  });

  it('has a sine-squared pulse as high as its bar, and as narrow as the band allows', () => {
    const picture = show(rig, { pattern: 'pulse-bar' });
    const luma = rowOf(picture, 'y', 0);
    const shape = sequence(7, (x) => (Math.abs(x - 3) < 2.5 ? Math.cos((Math.PI * (x - 3)) / 5) ** 2 : 0));
    expect(luma.slice(237, 244)).toEqual(shape.map((share) => Math.round(64 + 896 * share)));
    expect(luma.slice(597, 604)).toEqual(shape.map((share) => Math.round(960 - 896 * share)));
    expect(rowOf(picture, 'cb', 400).slice(117, 124)).toEqual(shape.map((share) => Math.round(512 + 179 * share)));
    expect(
      stopBandDb(
        luma.slice(230, 250).map((code) => code - 64),
        0.4,
      ),
    ).toBeGreaterThan(25);
  });

  it('puts the null of the bowtie, and its tall marker, at mid-line', () => {
    const picture = show(rig, { pattern: 'bowtie' });
    const wave = (x, megahertz) => 512 + 224 * Math.sin((2 * Math.PI * (x - 480) * megahertz) / 74.25);
    for (let x = 20; x < 940; x += 2) {
      const errors = colourAt(picture, x, 0).map((code, plane) => Math.abs(code - wave(x, plane ? 2.008 : 2)));
      expect(Math.max(...errors)).toBeLessThan(0.6);
    }
    const markers = rowOf(picture, 'y', 500);
    const edges = crossings(markers, 550);
    const middles = sequence(11, (marker) => (edges[2 * marker] + edges[2 * marker + 1]) / 2);
    // 5 ns of delay moves the null by 251 times as much.
    for (const [marker, x] of middles.entries()) expect(x).toBeCloseTo(480 + (marker - 5) * 251 * 5e-3 * 74.25, 0);
    expect(markers.indexOf(Math.max(...markers))).toBe(480);
  });

  it('peaks all three components of the co-siting pulse on one sample', () => {
    const picture = show(rig, { pattern: 'cosite' });
    expect(colourAt(picture, 480, 0)).toEqual([960, 960, 960]);
    for (const x of [2, 4, 6]) expect(colourAt(picture, 480 - x, 0)).toEqual(colourAt(picture, 480 + x, 0));
    expect(colourAt(picture, 486, 0)).toEqual([64, 512, 512]);
  });

  it('has square cells in the grid and the checkerboard', () => {
    const grid = show(rig, { pattern: 'grid' });
    const whites = (values) => values.flatMap((code, at) => (code === 960 ? [at] : []));
    expect(whites(rowOf(grid, 'y', 20))).toEqual(sequence(21, (line) => 30 + 45 * line));
    expect(whites(columnOf(grid, 50))).toEqual(
      sequence(13, (line) => [45 * line - 1, 45 * line])
        .flat()
        .slice(1, -1),
    );
    const board = show(rig, { pattern: 'checkerboard' });
    expect(crossings(rowOf(board, 'y', 0), 512)).toEqual(sequence(11, (edge) => 29.5 + 90 * edge));
    expect(runsOf(columnOf(board, 500, 540))).toEqual(sequence(6, (band) => [band & 1 ? 960 : 64, 90]));
  });

  it('sends the check field of RP 198, with its polarity word on every other frame', () => {
    rig.command('set pattern checkfield');
    const frames = rig.capture(2);
    const line = (chroma, luma) => sequence(1920, (word) => (word & 1 ? luma : chroma));
    expect(frames.map((frame) => wordsOf(frame, 0)[1]).sort()).toEqual([0x190, 0x198]);
    for (const frame of frames) {
      expect(wordsOf(frame, 0).with(1, 0x198)).toEqual(line(0x300, 0x198));
      for (const row of [1, 269]) expect(wordsOf(frame, row)).toEqual(line(0x300, 0x198));
      for (const row of [270, 539]) expect(wordsOf(frame, row)).toEqual(line(0x200, 0x110));
    }
  });

  it('walks a bit over all twenty wires, and toggles them all', () => {
    const levelsOf = (frame, row) => {
      const words = wordsOf(frame, row);
      return sequence(960, (clock) => (words[2 * clock] << 10) | words[2 * clock + 1]);
    };
    rig.command('set pattern walking-bit');
    const [walk] = rig.capture();
    const ones = sequence(960, (clock) => 0x80200 | (1 << (clock % 20)));
    expect(levelsOf(walk, 0)).toEqual(ones);
    expect(levelsOf(walk, 539)).toEqual(ones.map((levels) => levels ^ 0xfffff));
    rig.command('set pattern toggle');
    expect(levelsOf(rig.capture()[0], 0)).toEqual(sequence(960, (clock) => (clock & 1 ? 0x55555 : 0xaaaaa)));
  });

  it('switches components off singly', () => {
    rig.command('set pattern bars100');
    for (const [index, name] of ['y', 'cb', 'cr'].entries()) {
      const picture = show(rig, { [`component-${name}`]: 'off' });
      const bars = sequence(8, (bar) => colourAt(picture, 60 + 120 * bar, 0));
      expect(bars).toEqual(BARS_100.map((bar) => bar.with(index, index ? 512 : 64)));
      rig.command(`set component-${name} on`);
    }
  });

  it('draws the test card at both heights, and the measure of roundness can fail', () => {
    const card = show(rig, { pattern: 'testcard' });
    expectRoundCircle(card, 540, 1, 181);
    expect(markedWidth(card)).toEqual([120, 840]);
    expect(circleError(card, 540, 1.002, 181)).toBeGreaterThan(ROUND);
    const tall = show(rig, { active: '576' });
    expectRoundCircle(tall, 576, 1, 197);
    expect(markedWidth(tall)).toEqual([96, 864]);
  });
});

describe('patterns in 576i50', async () => {
  const rig = await Rig.start({ format: '576i50', pattern: 'testcard' }, { costScale: 1.15 });
  afterAll(() => rig.expectNoLoss());

  it('has a round circle with samples of 12:11', () => {
    const card = show(rig, {});
    expectRoundCircle(card, 576, 12 / 11, 197);
    expect(markedWidth(card)).toEqual([8, 712]);
  });

  it('marks the first and last line of each field, and the first and last sample', () => {
    const picture = show(rig, { pattern: 'markers' });
    const lines = columnOf(picture, 360).flatMap((code, row) => (code === 940 ? [picture.rowLines[row]] : []));
    expect(lines).toEqual([23, 336, 310, 623]);
    expect(rowOf(picture, 'y', 2).flatMap((code, x) => (code === 940 ? [x] : []))).toEqual([0, 719]);
  });

  it('has bursts at their true frequencies', () => {
    const luma = rowOf(show(rig, { pattern: 'multiburst' }), 'y', 0);
    for (const [burst, megahertz] of [0.5, 1, 2, 4, 4.8, 5.8].entries()) {
      const { frequency } = fitSine(luma.slice(85 + 107 * burst, 165 + 107 * burst), 502);
      expect((frequency * 13.5) / megahertz).toBeCloseTo(1, 2);
    }
  });

  it('sends the check field of RP 178, and the bus tests, word for word', () => {
    const frameOf = (pattern) => rig.command(`set pattern ${pattern}`) && rig.capture()[0];
    const pairs = (chroma, luma) => sequence(1440, (word) => (word & 1 ? luma : chroma));
    const check = frameOf('checkfield');
    expect(wordsOf(check, 0)).toEqual(pairs(0x300, 0x198).with(-1, 0x080));
    // Rows 276 and 277 are lines 161 and 474.
    for (const row of [1, 274, 275]) expect(wordsOf(check, row)).toEqual(pairs(0x300, 0x198));
    for (const row of [276, 277, 575]) expect(wordsOf(check, row)).toEqual(pairs(0x200, 0x110));
    expect(wordsOf(frameOf('toggle'), 0)).toEqual(pairs(0x2aa, 0x155));
    expect(wordsOf(frameOf('walking-bit'), 0)).toEqual(sequence(1440, (word) => 0x200 | (1 << (word % 10))));
  });
});

describe('the test card in other rasters', () => {
  it('is round in anamorphic 480i59.94, whose packets say 16:9', async () => {
    const settings = { format: '480i59.94', aspect: '16:9', pattern: 'testcard', afd: '8', 'payload-id': 'on' };
    const [{ picture, packets }] = (await Rig.start(settings)).capture();
    expectRoundCircle(picture, 487, 40 / 33, 155);
    expect(markedWidth(picture)).toEqual([96, 624]);
    const dataOf = (sdid) => packets.find((packet) => packet.did === 0x41 && packet.sdid === sdid).words.slice(6);
    expect([dataOf(1)[2] & 0xff, dataOf(5)[0] & 0xff]).toEqual([0x80, 0x44]);
  });

  it.each([
    ['480i59.94', 487, 10 / 11, 155, [8, 712]],
    ['720p60', 720, 1, 237, [160, 1120]],
  ])('is round in %s', async (format, rows, aspect, radius, marked) => {
    const card = await pictureOf({ format, pattern: 'testcard' });
    expectRoundCircle(card, rows, aspect, radius);
    expect(markedWidth(card)).toEqual(marked);
  });
});

describe('RP 219 bars in 1080p30', () => {
  const grey = (code) => [code, 512, 512];
  const patches = (picture, row) => {
    const runs = runsOf(rowOf(picture, 'y', row));
    let x = 0;
    return runs.map(([, length]) => {
      x += length;
      return [length, ...colourAt(picture, x - Math.ceil(length / 2), row)];
    });
  };

  it('have the published codes, widths and heights', async () => {
    const picture = await pictureOf({ format: '1080p30', pattern: 'rp219-iq', edges: 'hard' });
    expect(runsOf(columnOf(picture, 0)).map(([, rows]) => rows)).toEqual([630, 90, 90, 270]);
    expect(patches(picture, 0)).toEqual([
      [240, ...grey(414)],
      [205, ...grey(721)],
      [206, 674, 176, 543],
      [206, 581, 589, 176],
      [206, 534, 253, 207],
      [206, 251, 771, 817],
      [206, 204, 435, 848],
      [205, 111, 848, 481],
      [240, ...grey(414)],
    ]);
    expect(patches(picture, 630)).toEqual([
      [240, 754, 615, 64],
      [205, 244, 612, 395],
      [1235, ...grey(721)],
      [240, 127, 960, 471],
    ]);
    const ramp = patches(picture, 720);
    expect([...ramp.slice(0, 2), ramp.at(-1)]).toEqual([
      [240, 877, 64, 553],
      [205, 141, 697, 606],
      [240, 250, 409, 960],
    ]);
    expect(ramp.slice(2, -1).map(([, code]) => code)).toEqual(sequence(877, (step) => 64 + step));
    const widths = [240, 309, 411, 171, 69, 68, 69, 68, 69, 206, 240];
    const codes = [195, 64, 940, 64, 46, 64, 82, 64, 99, 64, 195];
    expect(patches(picture, 810)).toEqual(widths.map((width, patch) => [width, ...grey(codes[patch])]));
  });
});

describe('what cannot be drawn', () => {
  it('is refused when the image is built', async () => {
    await expect(buildImage({ colour: 'ycbcr:0,512,512' })).rejects.toThrow(/colour takes/);
    expect(() => checkSettings({ pattern: 'image', image: 'a.png', 'component-cb': 'off' })).toThrow(/a picture needs/);
  });
});
