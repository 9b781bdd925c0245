import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openInput } from '../../../tools/analyze/input/open.ts';
import { analyzeWords } from '../../../tools/analyze/receiver/index.ts';
import { Serialiser } from '../../../tools/analyze/serial-link.ts';
import { scratchFolder } from '../../support/cli.ts';
import { makeStream, streamLayout } from '../../support/stream.ts';
import { busValues, saleaeCsv, sigrokSession, vectorVcd, wireVcd } from '../../support/stream-files.ts';

const scratch = scratchFolder();
const { at } = streamLayout();
const narrow = makeStream().slice(at(21, 333), at(25, 100));
const wide = makeStream({ format: '625p100', crc: true }).slice(at(44, 332), at(48, 100));
const lumaFirst = makeStream()
  .slice(at(21), at(25))
  .map((word, index, words) => (index % 2376 < 6 || (index % 2376) >> 2 === 113 ? word : words[index ^ 1]));
const topEight = narrow.map((word) => word & 0x3fc);

function open(name, content, request = {}) {
  writeFileSync(scratch(name), content);
  const source = openInput(scratch(name), request);
  const words = Uint16Array.from(
    Array.from(
      source.blocks(() => {}),
      (block) => [...block],
    ).flat(),
  );
  return { ...source, words };
}

function expectWords(source, words) {
  expect(source.words.join()).toBe(words.join());
}

describe('raw files', () => {
  const bytes = Uint8Array.from(narrow, (word) => word >> 2);

  test('the content says what they are, whatever the name', () => {
    expectWords(open('words.bin', narrow), narrow);
    expectWords(open('dump.yuv', bytes), topEight);
    expectWords(open('dump.u16', bytes), topEight);
    expectWords(open('bits', new Serialiser().encode(narrow.subarray(0, 9000))), narrow.subarray(0, 9000));
  });

  test('half a word at the end is noted', () => {
    const source = open('odd.u16', new Uint8Array(narrow.buffer, 0, 2 * narrow.length - 1));
    expectWords(source, narrow.subarray(0, -1));
    expect(source.notes).toEqual(['The file ends with half a word, which was left out.']);
  });

  test('what is not a stream is refused with the reason', () => {
    expect(() => open('empty.u16', '')).toThrow(/is empty/);
    expect(() => open('shot.png', Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'latin1'))).toThrow(/it is a picture/);
    expect(() => openInput(scratch())).toThrow(/it is a folder/);
    expect(() => openInput(scratch('absent.u16'))).toThrow(/no such file/);
    expect(() => open('words.u16', narrow, { clock: 'D10' })).toThrow(/--clock is for logic captures/);
    expect(() => open('scope.csv', 'Time (s),CH1 (V)\n0,0.25\n1e-9,0.5\n2e-9,0.75\n')).toThrow(/no logic channels/);
  });
});

describe('logic captures that need no map', () => {
  test('the wires that simulate writes', () => {
    const source = open('narrow.vcd', wireVcd(narrow));
    expectWords(source, narrow);
    expect(source).toMatchObject({ busBits: 10, notes: [], slip: undefined });
    expect(source.clockHz).toBeCloseTo(37.125e6, -2);
  });

  test('the 20-bit bus gives C, then Y', () => {
    const source = open('wide.vcd', wireVcd(wide, { wide: true, clockHz: 74.25e6 }));
    expectWords(source, wide);
    expect(source.busBits).toBe(20);
  });

  test('idle C wires beside a 10-bit signal are left out', () => {
    const padded = Uint16Array.from([...narrow].flatMap((word) => [0, word]));
    expectWords(open('idle.vcd', wireVcd(padded, { wide: true })), narrow);
  });

  test('a floating wire is noted', () => {
    const floating = wireVcd(narrow.subarray(0, 50)).replace(/^[01]A$/m, 'zA');
    expect(open('floating.vcd', floating).notes).toEqual([expect.stringMatching(/unknown or floating/)]);
  });

  test('vectors of 10, 8 and 20 bits', () => {
    const source = open('ten.vcd', vectorVcd(busValues(narrow)));
    expectWords(source, narrow.subarray(0, -1));
    expect(source.notes.join()).toMatch(/changes near the rising edge/);
    const bytes = busValues(narrow).map((word) => word >> 2);
    expectWords(
      open('eight.vcd', vectorVcd(bytes, { width: 8, name: 'bt656', clock: 'pclk' })),
      topEight.subarray(0, -1),
    );
    const values = busValues(wide, true).map((value) => ((value & 0x3ff) << 10) | (value >> 10));
    expectWords(open('twenty.vcd', vectorVcd(values, { width: 20 })), wide.subarray(0, -2));
  });

  test("an analyser's own channel names, with the clock found by its activity", () => {
    expectWords(open('ten.sr', sigrokSession(busValues(narrow), 10, 37.125e6)), narrow);
    expectWords(
      open(
        'eight.sr',
        sigrokSession(
          busValues(narrow).map((word) => word >> 2),
          8,
          37.125e6,
        ),
      ),
      topEight,
    );
    const source = open('saleae.csv', saleaeCsv(narrow, 37.125e6));
    expectWords(source, narrow);
    expect(source.description).toBe('CSV: clock Channel 0, data Channel 1..Channel 10');
  });
});

describe('channel maps', () => {
  const names = [...'pqrstuvwxz'];
  const vcd = wireVcd(narrow);

  test('lists, runs in either direction, and parts of vectors', () => {
    expectWords(open('named.vcd', wireVcd(narrow, { names }), { data: names.join(', ') }), narrow);
    expectWords(open('map.vcd', vcd, { clock: 'CLKB', edge: 'falling', data: 'D2-D9' }), topEight);
    const backwards = wireVcd(narrow, { names: names.map((_, bit) => `D${9 - bit}`) });
    expectWords(open('backwards.vcd', backwards, { data: 'D9..0' }), narrow);
    expectWords(open('part.vcd', vectorVcd(busValues(narrow)), { data: 'data[9:2]' }), topEight.subarray(0, -1));
  });

  test('a capture with one sample for each word', () => {
    const source = open('state.vcd', vectorVcd(busValues(narrow), { clock: null }), { clock: 'none' });
    expectWords(source, narrow);
    expect(source.clockHz).toBeUndefined();
  });

  test.each([
    [{ data: 'D0..D6' }, /the map gives 7/],
    [{ data: 'D0..D10' }, /no channel is named "D10"/],
    [{ data: 'D0..D99999999999' }, /more wires than a bus has/],
    [{ data: 'D0..D8,D8' }, /uses one wire twice/],
    [{ clock: 'D0,D1' }, /the clock is one wire/],
  ])('%o is refused', (request, message) => {
    expect(() => open('short.vcd', wireVcd(narrow.subarray(0, 50)), request)).toThrow(message);
  });

  test('names that say nothing are listed', () => {
    const unnamed = wireVcd(narrow.subarray(0, 50), { names });
    expect(() => open('named.vcd', unnamed)).toThrow(/give --data.*linecast\.p, linecast\.q/);
  });
});

describe('wiring slips', () => {
  const reverse = (word) => Number.parseInt([...word.toString(2).padStart(10, '0')].reverse().join(''), 2);
  const sd = makeStream({ format: '576i50' }).subarray(40_000, 60_000);

  test.each([
    ['reversed-bits', /bit order of the data/, narrow.map(reverse)],
    ['reversed-bits', /bit order of the data/, sd.map((word) => reverse(word & 0x3fc) << 2)],
    ['inverted', /the data is inverted/, narrow.map((word) => word ^ 0x3ff)],
    ['inverted', /one half/, wide.map((word, index) => (index % 2 ? word ^ 0x3ff : word))],
    ['inverted', /bit 6 is inverted/, narrow.map((word) => word ^ 0x40)],
    ['crossed-bits', /bits 5 and 6/, narrow.map((word) => (((word >> 5) ^ (word >> 6)) & 1 ? word ^ 0x60 : word))],
    ['swapped-y-c', /Y and C/, wide.map((_, index) => wide[index ^ 1])],
    ['stuck-bit', /^bit 4 of C is stuck at 1$/, wide.map((word, index) => (index % 2 ? word : word | 16))],
    ['stuck-bit', /^bit 4 of C is stuck at 1$/, wide.map((word, index) => (index % 2 ? word : word | 16)).subarray(1)],
    ['swapped-y-c', /Y before C/, lumaFirst],
    ['byte-order', /big-endian/, narrow.map((word) => (word >> 8) | (word << 8))],
    ['byte-order', /top ten bits/, narrow.map((word) => word << 6)],
    ['byte-order', /low byte/, narrow.map((word) => word >> 2)],
  ])('%s: %s', (kind, message, words) => {
    expect(analyzeWords(words)).toMatchObject({
      verdict: 'fail',
      slip: { kind, message: expect.stringMatching(message) },
    });
  });

  test('in field blanking, where luma leaves some bits still, only a stuck bit is called stuck', () => {
    const { lineWords } = streamLayout();
    const blanking = makeStream().subarray(0, at(15));
    expect(analyzeWords(blanking.map((word) => word & 0x1ff)).slip?.message).toBe('bit 9 is stuck at 0');
    const unnumbered = blanking.map((word, index) => ({ 4: 0x200, 5: 0x040 })[index % lineWords] ?? word);
    expect(analyzeWords(unnumbered)).toMatchObject({ pass: false, slip: null });
  });

  test('each bit stuck at each level', () => {
    for (let bit = 0; bit < 10; bit++) {
      for (const level of [0, 1]) {
        const report = analyzeWords(narrow.map((word) => (word & ~(1 << bit)) | (level << bit)));
        expect(report).toMatchObject({ pass: false, slip: { message: `bit ${bit} is stuck at ${level}` } });
      }
    }
  });

  test('the wrong clock edge', () => {
    // Half of the wires are a little late, so a latch at the changing edge mixes two words.
    const samples = [...narrow].flatMap((word, index) => [
      (word & 0x155) | ((narrow[index - 1] ?? word) & 0x2aa),
      word,
    ]);
    const rows = samples.flatMap((word, half) => [0, 1].map((quarter) => ({ word, step: 2 * half + quarter })));
    const lines = rows.map(({ word, step }) => {
      const bits = Array.from({ length: 10 }, (_, bit) => (word >> bit) & 1);
      return [(step / 148.5e6).toExponential(9), Number(step % 4 === 1 || step % 4 === 2), ...bits];
    });
    const csv = `${[['Time [s]', 'CLK', ...Array.from({ length: 10 }, (_, bit) => `D${bit}`)], ...lines].join('\n')}\n`;
    const source = open('edge.csv', csv);
    expect(analyzeWords(source.words).pass).toBe(false);
    expect(source.slip.kind).toBe('clock-edge');
    expect(analyzeWords(open('edge.csv', csv, { edge: 'falling' }).words).pass).toBe(true);
  });

  test('half of a 20-bit bus is named, and an ordinary fault is not blamed on the wiring', () => {
    expect(analyzeWords(wide.filter((_, index) => index % 2)).errors[0].message).toMatch(/one half of a 20-bit bus/);
    expect(analyzeWords(narrow.with(3000, 0))).toMatchObject({ pass: false, slip: null });
  });
});
