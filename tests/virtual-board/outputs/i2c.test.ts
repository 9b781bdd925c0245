// The I2C wires must catch a master that breaks the chips' limits, or drives a line high.
import { describe, expect, it } from 'vitest';
import { HdmiBoard } from '../../../tools/virtual-board/index.ts';
import { I2cBus } from '../../../tools/virtual-board/outputs/i2c.ts';
import { boardWith } from '../../support/rig.ts';
import { Bench } from './bench.ts';

const GOOD = { hold: 300, low: 1300, high: 1000, start: 700, stop: 700 };

/** Writes 5A to register 07 of the chip at 39, with these times in ns. Returns the acknowledgements and the writes. */
function writeWith(times) {
  const { hold, low, high, start, stop } = { ...GOOD, ...times };
  const writes = [];
  let [listener, master, held] = [undefined, 3, 0];
  const header = {
    seconds: 1,
    levels: 3,
    makeOpenDrain() {},
    alarm() {},
    watch(_pins, each) {
      listener = each;
    },
    holdLow(pins) {
      held = pins;
      listener(master & ~held);
    },
  };
  const map = { write: (register, value) => writes.push([register, value]) };
  new I2cBus(header, { scl: 0, sda: 1 }, { mapAt: (address) => (address === 0x39 ? map : undefined) });
  const step = (line, level, ns) => {
    master = (master & ~(1 << line)) | (level << line);
    listener(master & ~held);
    header.seconds += ns * 1e-9;
  };
  const bit = (level, highNs = high) => {
    step(0, 0, hold);
    step(1, level, low);
    step(0, 1, highNs);
    return (held & 2) !== 0;
  };
  step(1, 0, start);
  const acknowledged = [0x72, 0x07, 0x5a].map((byte) => {
    for (let place = 7; place >= 0; place--) bit((byte >> place) & 1);
    return bit(1);
  });
  bit(0, stop);
  step(1, 1, 0);
  return { acknowledged, writes };
}

describe('the I2C wires', () => {
  it('carry a write', () => {
    expect(writeWith({})).toEqual({ acknowledged: [true, true, true], writes: [[0x07, 0x5a]] });
  });

  it.each([
    [{ high: 700 }, 'the period of SCL'],
    [{ high: 500, low: 3000 }, 'SCL high'],
    [{ low: 900, high: 3000 }, 'SCL low'],
    [{ hold: 50, low: 2000 }, 'the hold of SDA'],
    [{ hold: 2000, low: 50 }, 'the set-up of SDA'],
    [{ start: 500 }, 'the hold of a start'],
    [{ stop: 500 }, 'the set-up of a stop'],
  ])('catch %o', (times, what) => {
    expect(() => writeWith(times)).toThrow(`i2c-timing: ${what} lasts`);
  });

  it('catch a master that does not wait for the ADV7513 to wake', () => {
    expect(() => Object.assign(new Bench(), { seconds: 0.19 }).read(0xf5)).toThrow('i2c-too-early');
  });

  it("catch the plain Pico's clock B", async () => {
    const { board } = await boardWith();
    new HdmiBoard(board.header);
    expect(() => board.runSeconds(0.25)).toThrow('i2c-driven: GPIO 27');
  });
});
