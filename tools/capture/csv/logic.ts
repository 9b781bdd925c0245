// Packs the logic columns of a table into banks.
import { BANK_WIRES, BankBuilder, lowBits } from '../bank.ts';
import { quoted, type Store } from '../limits.ts';
import type { LogicChannel } from '../types.ts';
import { type ChannelCells, NO_LEVEL } from './columns.ts';
import { isBus } from './layout.ts';
import type { Timing } from './timing.ts';

const MAX_BUS_WIDTH = BANK_WIRES;
const BLOCK_ROWS = 1 << 14;

interface Field {
  cells: ChannelCells;
  shift: number;
  width: number;
}

export function isLogic(cells: ChannelCells): boolean {
  return cells.levels !== undefined || isBus(cells.plan);
}

/** Why a column that should be a bus cannot be one. */
export function whyNoBus({ plan, levels, values }: ChannelCells, rows: number): string | undefined {
  if (levels || !isBus(plan)) return undefined;
  const misfit = values.subarray(0, rows).find((value) => value < 0 || value >= 2 ** MAX_BUS_WIDTH || value % 1 > 0);
  if (misfit === undefined) return undefined;
  return `the bus ${quoted(plan.name)} holds ${misfit}, which is not a whole number of up to ${MAX_BUS_WIDTH} bits`;
}

function widthOf({ plan, levels, values }: ChannelCells, rows: number): number {
  let used = 1;
  for (let row = 0; row < rows && !levels; row++) used |= values[row];
  return Math.max(BANK_WIRES - Math.clz32(used), Math.min(plan.width, MAX_BUS_WIDTH));
}

function addField({ cells, shift, width }: Field, first: number, levels: Int32Array, unknown: Int32Array): void {
  const mask = lowBits(width) << shift;
  const { levels: bits, values } = cells;
  for (let row = 0; row < levels.length; row++) {
    const value = bits ? bits[first + row] : values[first + row];
    if (bits ? value === NO_LEVEL : Number.isNaN(value)) unknown[row] |= mask;
    else levels[row] |= value << shift;
  }
}

function fill(builder: BankBuilder, fields: Field[], rows: number, timeOf: (row: number) => number): void {
  for (let first = 0; first < rows; first += BLOCK_ROWS) {
    const levels = new Int32Array(Math.min(BLOCK_ROWS, rows - first));
    const unknown = new Int32Array(levels.length);
    for (const field of fields) addField(field, first, levels, unknown);
    for (let row = 0; row < levels.length; row++) builder.set(timeOf(first + row), -1, levels[row], unknown[row]);
  }
  builder.finish();
}

/** Whether every row but the first and the last differs from the one before, as in an export of changes. */
export function changesOnEveryRow(columns: ChannelCells[], rows: number): boolean {
  const arrays = columns.map(({ levels, values }) => levels ?? values);
  for (let row = 1; row < rows - 1; row++) {
    if (arrays.every((cells) => cells[row] === cells[row - 1])) return false;
  }
  return true;
}

export function logicChannels(
  store: Store,
  columns: ChannelCells[],
  rows: number,
  timing: Timing,
): Map<ChannelCells, LogicChannel> {
  const { startS, intervalS, timesS } = timing;
  const timeOf = (row: number): number => (timesS ? timesS[row] : startS + row * (intervalS ?? 0));
  const span = { startS, endS: timeOf(rows - 1), samples: intervalS ? rows : null, intervalS };
  const banks: { builder: BankBuilder; fields: Field[] }[] = [];
  const channels = new Map<ChannelCells, LogicChannel>();
  let shift = BANK_WIRES;
  for (const cells of columns) {
    const width = widthOf(cells, rows);
    if (shift + width > BANK_WIRES) {
      banks.push({ builder: new BankBuilder(store), fields: [] });
      shift = 0;
    }
    const { builder, fields } = banks[banks.length - 1];
    fields.push({ cells, shift, width });
    const wires = builder.wires(shift, width);
    channels.set(cells, { kind: 'logic', name: cells.plan.name, wires, ...span });
    shift += width;
  }
  for (const { builder, fields } of banks) fill(builder, fields, rows, timeOf);
  return channels;
}
