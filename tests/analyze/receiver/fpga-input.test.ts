// What an FPGA engineer brings to `analyze`: a test bench's text, a simulator's dump, an on-chip analyser's table.
import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openInput } from '../../../tools/analyze/input/open.ts';
import { linecast, scratchFolder } from '../../support/cli.ts';
import { makeStream, streamLayout } from '../../support/stream.ts';

const scratch = scratchFolder();
const { at } = streamLayout();
const narrow = [...makeStream().slice(at(21, 333), at(24, 100))];
const wide = [...makeStream({ format: '625p100', crc: true }).slice(at(44, 332), at(46, 100))];
/** Y in the upper half. */
const pairs = (bits) =>
  wide.flatMap((c, index) => (index % 2 ? [] : ((wide[index + 1] >> (10 - bits)) << bits) | (c >> (10 - bits))));
const topEight = (words) => words.map((word) => word & 0x3fc);
const digits = (values, base, length) => values.map((value) => value.toString(base).padStart(length, '0'));
const lines = (cells) => `${cells.join('\n')}\n`;
const hex = digits(narrow, 16, 3);

function save(content, name = 'bench.txt') {
  writeFileSync(scratch(name), content);
  return scratch(name);
}

function open(content, request = {}) {
  const source = openInput(save(content), request);
  return {
    ...source,
    words: Array.from(
      source.blocks(() => {}),
      (block) => block.join(),
    )
      .filter(Boolean)
      .join(),
  };
}

describe('words in text', () => {
  const withAddresses = hex.map((word, index) => (index % 4 ? ` ${word}` : `\n@${(index + 16).toString(16)} ${word}`));

  test.each([
    ['ten bits', lines(hex), narrow, 10],
    [
      'eight bits',
      lines(
        digits(
          narrow.map((word) => word >> 2),
          16,
          2,
        ),
      ),
      topEight(narrow),
      10,
    ],
    ['twenty bits', lines(digits(pairs(10), 16, 5)), wide, 20],
    ['sixteen bits', lines(digits(pairs(8), 16, 4)), topEight(wide), 20],
    ['ten bits of an integer', lines(digits(narrow, 16, 8)), narrow, 10],
    ['no leading zeros', lines(digits(narrow, 16, 1)), narrow, 10],
    ['binary, with underscores', lines(digits(narrow, 2, 10).map((word) => word.replace(/^../, '$&_'))), narrow, 10],
    ['decimal', lines(narrow.map((word) => String(word).padStart(4))), narrow, 10],
    ['prefixes', lines(hex.map((word) => `0x${word}`)), narrow, 10],
    ['comments and addresses', `// memory\n/* of\n3ff */${withAddresses.join('')} // end`, narrow, 10],
    ['UTF-16', Buffer.from(`\ufeff${hex.join('\r\n').toUpperCase()}`, 'utf16le'), narrow, 10],
    ['unknown words at both ends', lines(['xxx', 'zzz', '0x4', ...hex, 'xxx']), narrow, 10],
    ['a last word that is cut', `${lines(hex)}2`, narrow, 10],
  ])('%s', (_, content, words, busBits) => {
    expect(open(content)).toMatchObject({ words: words.join(), busBits, unknownWords: 0 });
  });

  test.each([
    ['3ff\n000\n@10\n000\n274\n', 'line 3: "@10" does not follow on: the next word is @2'],
    [`${lines(hex)}done\n`, `line ${hex.length + 1}: "done" is not a word`],
    ['fff\n000\n000\n', 'its words have 12 bits'],
    ['200\n274\n200\n', 'give --radix hex or decimal or octal'],
    ['xxx\nxxx\n', 'no word whose bits are all known'],
  ])('refusal %#', (content, message) => {
    expect(() => open(content)).toThrow(message);
  });

  test('--radix answers the question', () => {
    expect(open('200\n274\n200\n', { radix: 'hex' }).words).toBe('512,628,512');
  });

  test('an unknown bit inside the stream withholds the pass, even where 0 would be right', () => {
    const blank = hex.indexOf('200', 2000);
    expect(linecast('analyze', save(lines(hex))).status).toBe(0);
    const { status, stdout } = linecast('analyze', save(lines(hex.with(blank, '20x'))));
    expect([status, stdout]).toEqual([3, expect.stringMatching(/unknown or floating .* in 1 word/)]);
  });

  test('inspect points to analyze', () => {
    for (const path of [save(lines(hex)), save(Uint16Array.from(narrow), 'frame.u16')])
      expect(linecast('inspect', path)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('linecast analyze'),
      });
  });
});

describe("a simulator's dump", () => {
  /** Each bus is a list of words, and each clock the number of its periods in one word. */
  function dump(buses, clocks = { clk: 1 }) {
    const declared = [
      ...Object.keys(buses).map((name) => `$var wire 10 ${name} ${name} [9:0] $end`),
      ...Object.keys(clocks).map((name) => `$var wire 1 ${name} ${name} $end`),
    ];
    const steps = Array.from({ length: 4 * narrow.length }, (_, step) => [
      `#${step}`,
      ...Object.entries(buses).map(([name, words]) => `b${words[step >> 2].toString(2)} ${name}`),
      ...Object.entries(clocks).map(([name, rate]) => `${Math.floor((step * rate) / 2) % 2}${name}`),
    ]);
    return lines(['$timescale 1ns $end', ...declared, '$enddefinitions $end', ...steps.flat()]);
  }
  const bad = narrow.map((word) => word ^ 1);

  test('of two buses the user chooses, whatever their names', () => {
    const text = dump({ d: narrow, q: bad });
    expect(() => open(text)).toThrow('give --data. It could be: d[9:0], q[9:0]');
    expect(open(text, { data: 'q' }).words).toBe(bad.join());
    expect(() => open(dump({ y: narrow, c_in: bad, c_out: topEight(bad) }))).toThrow('give --chroma');
  });

  test('unknown words are left out during reset, but not when the design ends in them', () => {
    expect(open(dump({ d: narrow.with(0, 'x') }))).toMatchObject({ words: narrow.slice(1).join(), unknownWords: 0 });
    expect(open(dump({ d: narrow.with(-1, 'x') })).unknownWords).toBe(1);
  });

  test('copies of one bus are no choice', () => {
    const text = dump({ 'tb.d': narrow, 'tb.dut.d': narrow }, { 'tb.clk': 1, 'tb.dut.clk': 1 });
    expect(open(text).words).toBe(narrow.join());
    expect(open(text, { data: 'd', clock: 'clk' }).words).toBe(narrow.join());
  });

  test('of two clocks the user chooses, unless one is too slow for the data', () => {
    expect(() => open(dump({ d: narrow }, { clk: 2, pclk: 1 }))).toThrow(/give --clock .* It could be: clk, pclk/);
    expect(open(dump({ d: narrow }, { clk: 0.25, pclk: 1 })).words).toBe(narrow.join());
  });
});

describe("an on-chip analyser's table", () => {
  const table = (cells, window = cells.length) =>
    lines([
      'Sample in Buffer,Sample in Window,clk_locked,vid[9:0]',
      ...cells.map((cell, row) => `${row},${row % window},1,${cell}`),
    ]);

  test('each sample is a word, less the rows of X', () => {
    const source = open(table(['XXX', ...hex, 'XXX']));
    expect(source).toMatchObject({ words: narrow.join(), clockHz: undefined, unknownWords: 0 });
  });

  test('windows are not joined', () => {
    expect(open(table(hex.slice(0, 4096), 2048)).words).toBe(narrow.slice(0, 2048).join());
  });

  test('a radix that was guessed decides nothing', () => {
    expect(() => open(table(['200', '274']))).toThrow('give --radix hex or decimal');
    expect(open(table(['200', '274']), { radix: 'decimal' }).words).toBe('200,274');
  });
});
