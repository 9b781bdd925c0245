// Measures frames from the edges of HSYNC, VSYNC and DE alone, as a monitor must.
import type { Timing } from '../cta-861.ts';
import type { LinkState } from '../link.ts';

export interface MeasuredFrame {
  timing: Timing;
  state: LinkState;
  /** The runs of DE, with the fields woven. */
  rows: Uint16Array[];
  /** How its lines or fields differ from one another. */
  problems: string[];
}

interface Field {
  state: LinkState;
  vsyncAt: number;
  vsyncClocks: number;
  /** Clocks from the last HSYNC to VSYNC. */
  phase: number;
  firstRowAt: number;
  rows: Uint16Array[];
  /** Each measure of a line must have one value. */
  line: Record<'period' | 'sync' | 'start' | 'width', Set<number>>;
}

function timingOf({ line, rows, vsyncAt, vsyncClocks, firstRowAt }: Field, endAt: number): Timing {
  const [[period], [hSync], [start = 0], [width = 0]] = [line.period, line.sync, line.start, line.width];
  const lines = (endAt - vsyncAt) / period;
  const top = (firstRowAt - vsyncAt) / period;
  return {
    width,
    hFront: period - start - width,
    hSync,
    hBack: start - hSync,
    height: rows.length,
    vFront: lines - top - rows.length,
    vSync: vsyncClocks / period,
    vBack: top - vsyncClocks / period,
    interlaced: !Number.isInteger(lines),
  };
}

export class RasterMeter {
  private hsyncAt = Number.NaN;
  private field: Field | undefined = undefined;
  private first: [Field, Timing] | undefined = undefined;

  constructor(private readonly onFrame: (frame: MeasuredFrame) => void) {}

  lose(): void {
    this.hsyncAt = Number.NaN;
    this.field = this.first = undefined;
  }

  hsync(at: number, clocks: number): void {
    this.field?.line.period.add(at - this.hsyncAt);
    this.field?.line.sync.add(clocks);
    this.hsyncAt = at;
  }

  pixels(at: number, channels: Uint16Array): void {
    const { field } = this;
    if (!field) return;
    if (field.rows.length === 0) field.firstRowAt = this.hsyncAt;
    field.rows.push(channels.slice());
    field.line.start.add(at - this.hsyncAt);
    field.line.width.add(channels.length / 3);
  }

  vsync(vsyncAt: number, vsyncClocks: number, state: LinkState): void {
    const phase = vsyncAt - this.hsyncAt;
    if (Number.isNaN(phase)) return;
    if (this.field) this.endField(this.field, timingOf(this.field, vsyncAt));
    const line = {
      period: new Set<number>(),
      sync: new Set<number>(),
      start: new Set<number>(),
      width: new Set<number>(),
    };
    this.field = { state, vsyncAt, vsyncClocks, phase, firstRowAt: vsyncAt, rows: [], line };
  }

  private endField(field: Field, timing: Timing): void {
    const { first } = this;
    this.first = undefined;
    const isSteady = (each: Field) => Object.values(each.line).every(({ size }) => size === 1);
    const problems = isSteady(field) && (!first || isSteady(first[0])) ? [] : ['the lines are not all alike'];
    if (field.phase === 0 && timing.interlaced) this.first = [field, timing];
    else if (field.phase === 0) this.onFrame({ ...field, timing, problems });
    else if (first) {
      // The half line is in the first field's front porch, and in the second's back porch.
      const [top, woven] = [first[0], { ...first[1], vFront: first[1].vFront - 0.5 }];
      if (JSON.stringify({ ...timing, vBack: timing.vBack - 0.5 }) !== JSON.stringify(woven))
        problems.push('the two fields have different timing');
      const rows = top.rows.flatMap((row, index) => [row, ...field.rows.slice(index, index + 1)]);
      this.onFrame({ ...top, timing: woven, rows, problems });
    }
  }
}
