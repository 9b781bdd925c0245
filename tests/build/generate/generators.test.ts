import { describe, expect, test } from 'vitest';
import { planClock, planPll } from '../../../board/chip/clocks.ts';
import { ENGINE } from '../../../board/chip/engine.ts';
import { FORMATS } from '../../../board/signal/formats.ts';
import { assemble, assembleInstruction } from '../../../tools/build/generate/pio-assembler.ts';
import { programsFor } from '../../../tools/build/generate/pio-programs.ts';
import { linecast } from '../../support/cli.ts';

const rowsOf = (...args) =>
  linecast('tables', ...args)
    .stdout.trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(/ +/));

test('Table 12 is that of the standard', () => {
  expect(rowsOf('correction').map((row) => row.slice(1).join(' '))).toEqual([
    '000 000 000 - 000 - - 111',
    '000 - - 111 - 111 111 111',
    '000 - - 011 - 101 - -',
    '- - 010 - 100 - - 111',
    '000 - - 011 - - 110 -',
    '- 001 - - 100 - - 111',
    '- 011 011 011 100 - - 011',
    '100 - - 011 100 100 100 -',
    '000 - - - - 101 110 -',
    '- 001 010 - - - - 111',
    '- 101 010 - 101 101 - 101',
    '010 - 010 010 - 101 010 -',
    '- 001 110 - 110 - 110 110',
    '001 001 - 001 - 001 110 -',
    '- - - 011 - 101 110 -',
    '- 001 010 - 100 - - -',
  ]);
});

test('the matrix is that of BT.709', () => {
  expect(rowsOf('matrix')).toEqual([
    ['Y', '0.212600', '0.715200', '0.072200'],
    ['Cb', '-0.114572', '-0.385428', '0.500000'],
    ['Cr', '0.500000', '-0.454153', '-0.045847'],
  ]);
});

describe('clock plans', () => {
  test.each(FORMATS)('$name is exact, and inside the ratings', (format) => {
    const { feedbackDivider, postDivider1, postDivider2, cyclesPerClock } = planClock(format);
    const systemMhz = (12 * feedbackDivider) / postDivider1 / postDivider2;
    expect(systemMhz).toBe(format.family === 'sd' ? 108 : 148.5);
    expect(systemMhz * 1e6).toBe(cyclesPerClock * format.clockHz);
    expect(12 * feedbackDivider).toBeGreaterThanOrEqual(750);
    expect(12 * feedbackDivider).toBeLessThanOrEqual(1600);
    expect(format.lines % ENGINE.BATCH_LINES).toBe(0);
  });

  test('there is none for 74.25 MHz / 1.001', () => {
    expect(planPll(148.5e6 / 1.001)).toBeUndefined();
    expect(() => planClock({ name: '720p59.94', clockHz: 74.25e6 / 1.001 })).toThrow(/cannot make the clock/);
  });
});

describe('the PIO assembler', () => {
  test('gives the opcodes that pioasm gives for its WS2812 example', () => {
    const source =
      '.side_set 1\ntop:\nout x, 1 side 0 [2]\njmp !x zero side 1 [1]\njmp top side 1 [4]\nzero:\nnop side 0 [4]';
    expect(assemble(source)).toMatchObject({ opcodes: [0x6221, 0x1123, 0x1400, 0xa442], wrapBottom: 0, wrapTop: 3 });
  });

  test('gives the opcodes that pioasm gives for its UART example, whose side-set is optional', () => {
    const source = '.side_set 1 opt\npull side 1 [7]\nset x, 7 side 0 [7]\nbit:\nout pins, 1\njmp x-- bit [6]';
    expect(assemble(source)).toMatchObject({ opcodes: [0x9fa0, 0xf727, 0x6001, 0x0642], sideSetBits: 2 });
  });

  test.each([
    ['nop side 1 [8]', /8 is not in 0..7/],
    ['out z, 1 side 0', /unknown operand/],
    ['jmp nowhere side 0', /nowhere/],
  ])('refuses %s', (text, message) => {
    expect(() => assembleInstruction(text, 2)).toThrow(message);
  });

  test('the printed programs assemble to what the firmware loads', () => {
    const printed = linecast('tables', 'pio', '--format', '625/100/1:1').stdout.split(/(?=\.program)/);
    const loaded = programsFor(FORMATS.find(({ name }) => name === '625p100'));
    expect(printed.map((source) => assemble(source).opcodes)).toEqual(loaded.map(({ opcodes }) => opcodes));
  });
});
