// Where the cells of a table go as they are read.
import { INVALID_FROM } from '../codes.ts';
import { grown, type Store } from '../limits.ts';
import { type ChannelColumn, isBus, type Trace } from './layout.ts';

/** In `ChannelCells.levels`: an X or an empty cell. */
export const NO_LEVEL = 2;

/** A channel's cells: one byte each for as long as the channel may be logic, and floats from then on. */
export class ChannelCells {
  levels?: Uint8Array;
  /** A bus needs double precision, since single is exact only up to 24 bits. */
  values: Float32Array | Float64Array = new Float32Array(0);
  /** The cell of the row being read. */
  pending = Number.NaN;
  overRange = 0;
  /** Cells in which a decoder wrote text. */
  texts = 0;
  readonly scale: number;

  constructor(
    readonly plan: ChannelColumn,
    private readonly store: Store,
  ) {
    this.scale = plan.unit.scale;
    if (plan.kind !== 'analog') this.levels = new Uint8Array(0);
  }

  resize(rows: number): void {
    if (this.levels) this.levels = this.store.resize(this.levels, rows);
    else this.values = this.store.resize(this.values, rows);
  }

  commit(row: number): void {
    let value = this.pending;
    this.pending = Number.NaN;
    if (Math.abs(value * this.scale) >= INVALID_FROM) {
      this.overRange++;
      value = Number.NaN;
    }
    if (this.levels) {
      if (value === 0 || value === 1 || Number.isNaN(value)) {
        this.levels[row] = Number.isNaN(value) ? NO_LEVEL : value;
        return;
      }
      this.widen(this.levels, row);
    }
    this.values[row] = value * this.scale;
  }

  private widen(levels: Uint8Array, rows: number): void {
    this.values = this.store.allocate<Float32Array | Float64Array>(
      isBus(this.plan) ? Float64Array : Float32Array,
      levels.length,
    );
    for (let row = 0; row < rows; row++)
      this.values[row] = levels[row] === NO_LEVEL ? Number.NaN : levels[row] * this.scale;
    this.store.release(levels);
    this.levels = undefined;
  }
}

/** The cells of channels that share a time axis. */
export class TraceCells {
  readonly channels: ChannelCells[];
  /** In the unit of the file. */
  times: Float64Array = new Float64Array(0);
  rows = 0;
  pendingTime = Number.NaN;
  /** How finely the times are printed: the most significant digits in any, and the lowest power of ten. */
  digits = 0;
  lowestPower = Number.POSITIVE_INFINITY;
  /** The line on which time first runs backwards. */
  firstFallLine = 0;
  private capacity = 0;
  private firstCount = 0;

  constructor(
    readonly plan: Trace,
    private readonly store: Store,
  ) {
    this.channels = plan.channels.map((channel) => new ChannelCells(channel, store));
  }

  reserve(rows: number): void {
    if (rows <= this.capacity) return;
    this.capacity = rows;
    if (this.plan.time) this.times = this.store.resize(this.times, rows);
    for (const channel of this.channels) channel.resize(rows);
  }

  /** Whether the number of the row being read follows on from the rows before it. */
  countsOn(rowNumber: number): boolean {
    if (this.rows === 0) this.firstCount = rowNumber;
    return rowNumber === this.firstCount + this.rows;
  }

  /** Stores the row that has been read. Returns false if it has values but no time. */
  commit(line: number): boolean {
    const { channels, rows, pendingTime } = this;
    if (this.plan.time && !Number.isFinite(pendingTime)) return channels.every(({ pending }) => Number.isNaN(pending));
    if (rows === this.capacity) this.reserve(grown(rows));
    if (this.plan.time) {
      if (rows > 0 && pendingTime < this.times[rows - 1]) this.firstFallLine ||= line;
      this.times[rows] = pendingTime;
      this.pendingTime = Number.NaN;
    }
    for (let index = 0; index < channels.length; index++) channels[index].commit(rows);
    this.rows++;
    return true;
  }
}
