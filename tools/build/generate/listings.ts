// The generated tables and programs, as text to read.
import { lineCycles, planClock } from '../../../board/chip/clocks.ts';
import { FORMATS, type Format } from '../../../board/signal/formats.ts';
import { formatTable } from '../../common/terminal.ts';
import { HALF_BAND_TAPS } from '../picture/planes.ts';
import { programsFor } from './pio-programs.ts';
import * as tables from './tables.ts';

function binary(value: number, bits: number): string {
  return value.toString(2).padStart(bits, '0');
}

function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

function pio(format: Format): string {
  const listings = programsFor(format).map(
    ({ source, opcodes }) => `${source}; ${opcodes.map((opcode) => hex(opcode, 4)).join(' ')}\n`,
  );
  return listings.join('\n').trimEnd();
}

function clocks(): string {
  const rows = FORMATS.map((format) => {
    const { feedbackDivider, postDivider1, postDivider2, outputHz, cyclesPerClock } = planClock(format);
    const pll = `12 MHz x ${feedbackDivider} / ${postDivider1} / ${postDivider2}`;
    return [format.name, pll, `${outputHz / 1e6} MHz`, cyclesPerClock, lineCycles(format)].map(String);
  });
  return formatTable([['Format', 'PLL', 'System clock', 'Cycles a clock', 'Cycles a line'], ...rows]);
}

function timing(): string {
  const rows = tables.timingWords().map((word, fvh) => [binary(fvh, 3), binary((word >> 2) & 0xf, 4), hex(word, 3)]);
  return formatTable([['FVH', 'P3-P0', 'Word'], ...rows]);
}

function correction(): string {
  const table = tables.correctionTable();
  const entry = (fvh: number): string => (fvh < 0 ? '-' : binary(fvh, 3));
  const rows = range(16).map((protection) => [
    binary(protection, 4),
    ...range(8).map((fvh) => entry(table[fvh * 16 + protection])),
  ]);
  return formatTable([['P3-P0', ...range(8).map(entry)], ...rows]);
}

function matrix(format: Format): string {
  const weights = tables.lumaWeights(format.matrix).map((weight) => weight / tables.COLOUR_UNIT);
  const difference = (own: number): number[] =>
    weights.map((weight, index) => (Number(index === own) - weight) / (2 * (1 - weights[own])));
  const rows = Object.entries({ Y: weights, Cb: difference(2), Cr: difference(0) });
  return formatTable([
    ['', "R'", "G'", "B'"],
    ...rows.map(([name, row]) => [name, ...row.map((value) => value.toFixed(6))]),
  ]);
}

function transfer(): string {
  const rows = tables
    .transferCurve()
    .map((signal, percent) => [`${percent}%`, (signal / tables.COLOUR_UNIT).toFixed(4)]);
  return formatTable([['Light', 'Signal'], ...rows]);
}

function filters(): string {
  const half = HALF_BAND_TAPS.flatMap((tap) => [0, tap * 4096]).slice(1);
  return formatTable([
    ['Luma edge', `/ ${2 ** tables.TAP_BITS}`, tables.edgeTaps(tables.LUMA_EDGE_REACH).join(' ')],
    ['Chroma edge', `/ ${2 ** tables.TAP_BITS}`, tables.edgeTaps(tables.CHROMA_EDGE_REACH).join(' ')],
    ['Picture chroma', '/ 4096', [...half.toReversed(), 2048, ...half].join(' ')],
  ]);
}

export const LISTINGS: Record<string, (format: Format) => string> = {
  pio,
  clocks,
  timing,
  correction,
  matrix,
  transfer,
  filters,
};
