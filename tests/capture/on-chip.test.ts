import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { findWires } from '../../tools/capture/index.ts';
import { summarise } from '../../tools/capture/summary.ts';
import { captureFiles, digitsOf } from './support.ts';
import { SIGNAL_TAP, VIVADO } from './writers.ts';

const { read } = captureFiles();
const valuesOf = ({ channels }) => Object.fromEntries(channels.map((channel) => [channel.name, digitsOf(channel)]));
const bits = (width, ...values) =>
  values.map((value) => BigInt.asUintN(width, BigInt(value)).toString(2).padStart(width, '0'));
const probe = (name, cells, radix) =>
  `Sample in Buffer,Sample in Window,${name}\n${radix ? `Radix - UNSIGNED,UNSIGNED,${radix}\n` : ''}${cells.map((cell, row) => `${row},${row},${cell}\n`).join('')}`;

describe("Vivado's ILA", () => {
  const wanted = {
    TRIGGER: bits(1, 0, 1, 0),
    'u/vid[9:0]': bits(10, 0x2e0, 0x40, 0x3ff),
    'n[10:0]': bits(11, 200, 5, 2047),
    'level[11:0]': bits(12, -300, 2047, -2048),
    'mode[2:0]': bits(3, 5, 0, 7),
    'oct[5:0]': bits(6, 0o17, 0o70, 0),
    'wide[39:0]': bits(40, 0x80000000ff, 1, -1),
    'big[63:0]': bits(64, -2, 2n ** 53n + 1n, 0),
    de: bits(1, 0, 1, 1),
  };

  test.each([
    ['as exported', VIVADO],
    ['with CRLF, in UTF-16', Buffer.from(`\ufeff${VIVADO.replaceAll('\n', '\r\n')}`, 'utf16le')],
    ['with semicolons and quotes', VIVADO.replace(/[^,\n]+/g, '" $&"').replaceAll(',', ';')],
    ['with a title, remarks and a footer', `Bench 3\n${VIVADO.replace('\n0,', '\n,,,the bus\n0,')}\nSaved on Monday\n`],
    ['in a session', zipSync({ 'waveform.csv': Buffer.from(VIVADO) })],
  ])('each bus is read in its radix: %s', (_, content) => {
    expect(valuesOf(read(content))).toEqual(wanted);
  });

  test('samples are not seconds, unless their period is given', () => {
    expect(summarise(read(VIVADO).channels)[0]).toMatchObject({ samples: 3, start: null, end: null, interval: null });
    expect(summarise(read(VIVADO, { intervalS: 1e-8 }).channels)[0]).toMatchObject({
      start: 0,
      end: 2e-8,
      interval: 1e-8,
    });
  });

  test.each([
    ['a letter', 'd[9:0]', ['200', '2e0'], bits(10, 0x200, 0x2e0)],
    ['a leading zero', 'd[9:0]', ['200', '040'], bits(10, 0x200, 0x40)],
    ['uneven lengths', 'd[9:0]', ['200', '64'], bits(10, 200, 64)],
    ['a value too large for hexadecimal', 'd[9:0]', ['512', '200'], bits(10, 512, 200)],
    ['a minus sign', 'd[7:0]', ['-10', '10'], bits(8, -10, 10)],
    ['a digit for each bit', 'd[2:0]', ['101', '110'], bits(3, 5, 6)],
    ['zeros that a spreadsheet dropped', 'd[9:0]', ['3ff', '0', '40'], bits(10, 0x3ff, 0, 0x40)],
    ['a name with no range', 'video', ['3ff', '040'], bits(10, 0x3ff, 0x40)],
  ])('with no radix line, %s settles it', (_, name, cells, values) => {
    const [channel] = read(probe(name, cells)).channels;
    expect([digitsOf(channel), channel.radixChoices]).toEqual([values, undefined]);
  });

  test('digits that suit two radixes are marked, until the user chooses', () => {
    const text = probe('d[9:0]', ['200', '274']);
    expect(read(text)).toMatchObject({ channels: [{ radixChoices: ['hex', 'decimal'] }] });
    expect(read(text).notes[0]).toMatch(/"d\[9:0\]" states no radix .* --radix decimal/);
    const [chosen] = read(text, { radix: 'decimal' }).channels;
    expect([digitsOf(chosen), chosen.radixChoices]).toEqual([bits(10, 200, 274), undefined]);
    expect(digitsOf(read(probe('d[9:0]', ['200'], 'HEX'), { radix: 'decimal' }).channels[0])).toEqual(bits(10, 0x200));
  });

  test('probes shown as names or as characters are left out, and the others kept', () => {
    const capture = read(probe('state[2:0],ch[7:0],d[3:0]', ['"IDLE",",",a', '7,""",b'], 'HEX,ASCII,HEX'));
    expect(valuesOf(capture)).toEqual({ 'd[3:0]': bits(4, 10, 11) });
    expect(capture.notes.join()).toMatch(
      /"state\[2:0\]" is left out: it holds text.*"ch\[7:0\]" is left out: its radix/,
    );
  });

  test.each([
    ['a missing row', VIVADO.replace(/^1,1.*\n/m, ''), 'line 4: its number 2 does not follow on'],
    ['a damaged first row', VIVADO.replace('\n0,0', '\nO,0'), 'line 3: "O,0,0'],
    [
      'a value wider than its bus',
      VIVADO.replace('3ff', '4ff'),
      '"u/vid[9:0]" holds a value that is not a hex number of 10 bits',
    ],
    ["a spreadsheet's exponent", VIVADO.replace('2e0', '2.00E+00'), 'a spreadsheet has turned'],
    ['a cut between cells', VIVADO.slice(0, -8), 'cut off inside its last row'],
    ['a cut inside a cell', probe('d[9:0]', ['200', '040', '3ff'], 'HEX').slice(0, -2), 'cut off inside its last row'],
    ['a bus past the limit', probe('d[99999:0]', ['0'], 'HEX'), 'wider than 8,192 bits'],
    ['a table less its first column', VIVADO.replace(/^.*?,/gm, ''), 'use the file as it was exported'],
    ['no rows', probe('d', []), 'has no samples'],
  ])('%s is refused', (_, text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe('Signal Tap and Gowin', () => {
  test('groups, with or without their bits, and a row of X', () => {
    const capture = read(SIGNAL_TAP);
    expect(valuesOf(capture)).toMatchObject({
      'tx:u0|d[1..0]': ['xx', '10', '01'],
      'n[7..0]': ['xxxxxxxx', ...bits(8, 10, 200)],
    });
    expect(capture.channels[0].intervalS).toBeNull();
    expect(findWires(capture.channels, 'n[7..2]')).toEqual(findWires(capture.channels, 'n').slice(2));
    expect(findWires(capture.channels, 'd')).toHaveLength(2);
  });

  test('a group with no radix is what its bits say', () => {
    const members = [4, 3, 2, 1, 0].map((bit) => `i[${bit}]`).join(', ');
    const text = `Groups:\ni[4:0] =, ${members}, ,\n\nData:\ntime unit: us, i[4:0], ${members},\n0, 15, 1, 0, 1, 0, 1,\n1, 10, 1, 0, 0, 0, 0,\n`;
    expect(valuesOf(read(text))['i[4:0]']).toEqual(bits(5, 0x15, 0x10));
  });

  test('rows that step by a period are times', () => {
    expect(read('Data:\ntime unit: ns, a\n0, 0\n20, 1\n40, 0\n').channels[0].intervalS).toBe(2e-8);
  });
});
