// Two cursors on a sweep, each with a time and a level, and the differences between them.
import { COLOURS } from '../../../../report/theme.ts';
import type { Span } from '../frame.ts';
import { clamp, signed } from '../numbers.ts';
import type { Pen, Plot, Point, Range } from '../pen.ts';

const STYLES = [
  { name: 'A', colour: COLOURS.warn },
  { name: 'B', colour: '#ff8ad8' },
];
/** A cursor that is dragged this near to the selected line's trace takes its exact level. */
const SNAP_PX = 7;
const RATE_UNITS: Record<string, string> = { µs: 'kHz', ms: 'Hz' };

export class Cursors {
  /** In the sweep's own units: samples or lines, and millivolts. */
  readonly points: Point[] = [];
  private held = 0;

  /** Brings back any cursor that lies outside the sweep, as after a change of format. */
  keepWithin({ first, end }: Span, [low, high]: Range): void {
    for (const at of [0, 1]) {
      const x = this.points[at]?.[0];
      if (x >= first && x < end) continue;
      const level = at === 0 ? 0 : 100 * Math.floor((high - (high - low) / 10) / 100);
      this.points[at] = [Math.round(first + ((2 * at + 1) * (end - first)) / 4), level];
    }
  }

  /** A drag takes hold of the nearer cursor. `levelsAt` gives the levels of the traces at a time. */
  drag(plot: Plot, pixel: Point, isStart: boolean, levelsAt: (x: number) => number[]): void {
    const away = (point: Point): number => Math.hypot(...plot.toScreen(point).map((part, axis) => part - pixel[axis]));
    if (isStart) this.held = away(this.points[0]) <= away(this.points[1]) ? 0 : 1;
    const [time, mv] = plot.fromScreen(pixel);
    const x = clamp(Math.round(time), plot.x[0], plot.x[1] - 1);
    const snapped = levelsAt(x).find((level) => Math.abs(plot.toScreen([x, level])[1] - pixel[1]) <= SNAP_PX);
    this.points[this.held] = [x, snapped ?? clamp(mv, ...plot.y)];
  }

  draw(pens: Pen[], { unit, perSample }: { unit: string; perSample: number }): void {
    for (const [at, { name, colour }] of STYLES.entries()) {
      const point = this.points[at];
      for (const pen of pens) {
        pen.upright(point[0], colour, [5, 3]);
        pen.level(point[1], colour, [5, 3]);
        pen.marker(point, 3, colour);
        pen.label(name, point, { colour, offset: [9, -9] });
      }
    }
    const [a, b] = this.points;
    const time = (b[0] - a[0]) * perSample;
    const hasRate = time !== 0 && unit in RATE_UNITS;
    const rate = hasRate ? `  1/Δt ${Number((1000 / Math.abs(time)).toPrecision(4))} ${RATE_UNITS[unit]}` : '';
    const reading = `ΔV ${signed(b[1] - a[1], 1)} mV  Δt ${signed(time, 3)} ${unit}${rate}`;
    pens[0].corner('bottom', 'left', [reading], COLOURS.text);
  }
}
