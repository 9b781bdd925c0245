import { crc32 } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { VirtualBoard } from '../../tools/virtual-board/index.ts';
import { boardWith, Rig, sampleAt } from '../support/rig.ts';

const SAVED = 0x3fd000;
const boot = (flash) => new Rig(new VirtualBoard({ flash })).awaitSignal();
const pick = (rig, ...names) => names.map((name) => rig.command(`get ${name}`)[name]);

/** A version 1 record, laid out by hand as docs/internals/saved-settings.md gives it. */
function recordOf(text) {
  const record = Buffer.concat([Buffer.alloc(32), Buffer.from(text), Buffer.alloc(4)]);
  record.write('LCSV');
  record.writeUInt32LE(1, 4);
  record.writeUInt32LE(7, 8);
  record.writeUInt32LE(Buffer.byteLength(text), 12);
  record.write('0123456789abcdef', 16);
  record.writeUInt32LE(crc32(record.subarray(0, -4)), record.length - 4);
  return record;
}

async function bootWithRecord(record, settings = {}) {
  const { board } = await boardWith(settings);
  board.flash.set(record, SAVED);
  return new Rig(board).awaitSignal();
}

describe('after two saves', () => {
  let flash;
  beforeAll(async () => {
    const rig = await Rig.start({ format: '625p100', white: '960' });
    rig.command('save');
    rig.command('set pattern bars75');
    rig.command('set white 940');
    const { frames } = rig.watch(() => rig.command('save'));
    expect(frames.length).toBeGreaterThan(3);
    expect(frames.map((frame) => sampleAt(frame, 60, 100)[0])).toEqual(frames.map(() => 721));
    rig.expectNoLoss();
    flash = rig.board.flash.slice();
  });

  test('the board powers up with the later settings, and `defaults` goes back to the build', () => {
    const rig = boot(flash);
    expect(sampleAt(rig.capture()[0], 60, 100)[0]).toBe(721);
    rig.command('defaults');
    expect(pick(rig, 'format', 'pattern', 'white')).toEqual(['625p100', 'bars100', '960']);
  });

  test('a power cut at any step of the next save leaves the old settings or the new', () => {
    const rig = boot(flash);
    const { board } = rig;
    const change = () => {
      rig.command('set pattern black');
      rig.command('set white 960');
    };
    change();
    rig.command('save');
    const steps = board.flashOperations.length;
    expect(steps).toBeGreaterThanOrEqual(2);

    const outcomes = new Set();
    for (let step = 0; step < steps; step++) {
      for (const progress of [0.01, 0.5, 1]) {
        board.powerOff();
        board.flash.set(flash.subarray(SAVED), SAVED);
        board.powerCycle();
        rig.awaitSignal();
        change();
        board.cutPowerDuringFlash(step, progress);
        board.uart.send('save\n');
        expect(board.runUntil(() => board.state === 'off', 1)).toBe(true);
        board.powerCycle();
        outcomes.add(pick(rig.awaitSignal(), 'pattern', 'white').join(' '));
      }
    }
    expect([...outcomes].sort()).toEqual(['bars75 940', 'black 960']);
  });
});

test("another build's record is kept whole, but for what this build names and what it does not know", async () => {
  const rig = await bootWithRecord(recordOf('format "625p100"\nsparkle "on"\nwhite "940"\npattern "ramp"\n'), {
    pattern: 'black',
  });
  expect(pick(rig, 'format', 'white', 'pattern')).toEqual(['625p100', '940', 'black']);
});

test('saved settings that ask for a missing picture lose only that', async () => {
  const rig = await bootWithRecord(recordOf('format "625p100"\npattern "image"\n'));
  expect(pick(rig, 'format', 'pattern')).toEqual(['625p100', 'bars100']);
  expect(rig.notices).toEqual([expect.stringMatching(/cannot use the saved settings: pattern image needs a picture/)]);
});

test('a record with one wrong bit is ignored', async () => {
  const record = recordOf('white "940"\n');
  record[20] ^= 4;
  expect(pick(await bootWithRecord(record, { format: '625p100' }), 'white')).toEqual(['960']);
});
