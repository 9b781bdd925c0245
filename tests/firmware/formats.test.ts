// Whole frames at the pins, against words written out here from the standard's tables.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readSymbols } from '../../tools/build/compilers/elf.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { Rig, sampleAt, transmit } from '../support/rig.ts';

const EAV = [0x274, 0x2d8, 0x368, 0x3c4];
const SAV = [0x200, 0x2ac, 0x31c, 0x3b0];
const within = (line, ...ranges) => ranges.some(([first, last]) => line >= first && line <= last);
const INTERLACED = {
  fv: (line) => 2 * (line >= 313) + within(line, [1, 22], [311, 335], [624, 625]),
  strip: [
    [293, 310],
    [606, 623],
  ],
};
const PROGRESSIVE = { fv: (line) => Number(within(line, [1, 45], [622, 625])), strip: [[586, 621]] };
const blank = (count) => Array.from({ length: count }, (_, word) => (word % 2 ? 0x040 : 0x200));
const nineBits = (value) => value | (value & 0x100 ? 0 : 0x200);

/** The lines on which blanking, or the presence of a picture, differs from Tables 7 to 11. */
function wrongLines({ words }, { fv, strip }, copies, hasStrip) {
  const each = (list) => list.flatMap((word) => Array(copies).fill(word));
  const wrong = [];
  for (let line = 1; line <= 625; line++) {
    const head = each([0x3ff, 0, 0, EAV[fv(line)], nineBits((line % 128) * 4), nineBits((line >> 7) * 4)]);
    const sav = each([0x3ff, 0, 0, SAV[fv(line)]]);
    const hasPicture = fv(line) % 2 === 0 && !(hasStrip && within(line, ...strip));
    const expected = [...head, ...blank(456 - head.length - sav.length), ...sav, ...(hasPicture ? [] : blank(1920))];
    const sent = words.subarray((line - 1) * 2376, line * 2376);
    if (expected.some((word, at) => word !== sent[at]) || (hasPicture && sent[457] <= 0x040)) wrong.push(line);
  }
  return wrong;
}

describe('the formats of the standard', () => {
  test.each([
    ['625/50/2:1', {}, INTERLACED, 1, 37.125],
    ['625p25', { white: '940', pattern: 'bars75' }, PROGRESSIVE, 1, 37.125],
    ['625psf25', { active: '576', trs: 'doubled' }, INTERLACED, 2, 37.125],
    ['625p50', { active: '576', pattern: 'bars75' }, PROGRESSIVE, 1, 74.25],
    ['625p50', { trs: 'doubled', white: '940' }, PROGRESSIVE, 2, 74.25],
    ['625p100', {}, PROGRESSIVE, 2, 74.25],
  ])('%s %j', async (format, settings, raster, copies, clockMhz) => {
    const { frames, clockHz, wire } = await transmit({ format, ...settings }, 3);
    expect(frames.map((frame) => wrongLines(frame, raster, copies, !settings.active))).toEqual([[], [], []]);
    expect(clockHz).toBe(clockMhz * 1e6);
    expect(wire.minHighCycles + wire.minLowCycles).toBe(148.5 / clockMhz);
    expect(sampleAt(frames[2], 60, 0)[0]).toBe(
      { 960: [960, 736], 940: [940, 721] }[settings.white ?? 960][settings.pattern ? 1 : 0],
    );
  });

  test('625p100 carries line CRCs on request', async () => {
    const { report } = await transmit({ format: '625p100', crc: 'on' }, 3);
    expect(report.checked.crc).toBe(2 * (3 * 625 - 1));
  });
});

describe('the studio formats', () => {
  test.each([
    ['576i50', 625, 1728, 27, 840],
    ['480i59.94', 525, 1716, 27, 840],
    ['720p50', 750, 3960, 74.25, 877],
    ['720p60', 750, 3300, 74.25, 877],
    ['1080i50', 1125, 5280, 74.25, 877],
    ['1080i60', 1125, 4400, 74.25, 877],
    ['1080p24', 1125, 5500, 74.25, 877],
    ['1080p25', 1125, 5280, 74.25, 877],
    ['1080p30', 1125, 4400, 74.25, 877],
  ])('%s', async (format, lines, lineWords, clockMhz, yellow) => {
    const { frames, report, clockHz } = await transmit({ format }, 3);
    expect([report.words, clockHz]).toEqual([3 * lines * lineWords, clockMhz * 1e6]);
    expect(sampleAt(frames[0], 2 * Math.round((3 * frames[0].picture.width) / 32), 0)[0]).toBe(yellow);
    const isHd = clockMhz > 27;
    expect(report.checked.crc).toBe(isHd ? 2 * (3 * lines - 1) : 0);
    // BT.656 has no line number; in HD it follows both timing codes.
    expect([...frames[0].words.subarray(isHd ? 8 : 4).slice(0, 4)]).toEqual(
      isHd ? [0x204, 0x204, 0x200, 0x200] : blank(4),
    );
  });
});

describe('nothing on the video path is in flash', () => {
  test('no kernel, interrupt handler, interpreter operation or copy routine is linked there', () => {
    const onPath = readSymbols(readFileSync(packagePath('build/runtime.elf'))).filter(
      ({ name, isFunction }) => isFunction && /^(w2c_|kernel_|chip_|op_|mem|__aeabi_)|_irq$/.test(name),
    );
    expect(onPath.length).toBeGreaterThan(300);
    // These three serve only the capture role, which sends no video.
    const inFlash = onPath.filter(({ address }) => address < 0x20000000).map(({ name }) => name);
    expect(inFlash.sort()).toEqual(['chip_input_connect', 'chip_sampler_slip', 'chip_system_clock']);
  });

  test('flash is not read while frames go out and the pattern changes', async () => {
    const rig = await Rig.start({ format: '625p100' });
    rig.board.resetMeters();
    rig.watch(() => rig.command('set pattern ramp'));
    expect(rig.board.meters.flashBytes).toBe(0);
  });
});
