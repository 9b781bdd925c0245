// What the waveform and the X-Y displays share: which lines they trace, and how finely.

import { COLOURS } from '../../../report/theme.ts';
import type { Measure } from './colour.ts';
import type { Components, Span, WeightedLine } from './frame.ts';
import type { Monitor } from './monitor.ts';
import type { Pen, Point } from './pen.ts';

/** Points in one trace, past which a picture is drawn with fewer points between its samples. */
const POINT_BUDGET = 1.2e6;
const FACTORS = [16, 8, 4, 2];

export function tracedLines(monitor: Monitor, extent: Span): WeightedLine[] {
  if (!monitor.lineSelect) return monitor.frame.distinctLines(extent);
  return monitor.frame.lines.has(monitor.line) ? [{ line: monitor.line, weight: 1 }] : [];
}

/** Changes whenever the selection changes what `tracedLines` gives. */
export function tracedKey(monitor: Monitor): unknown[] {
  return [monitor.frame.kept.index, monitor.revision, monitor.lineSelect && monitor.line];
}

export function captionLines(pen: Pen, monitor: Monitor, extent: Span, at: Point, align: CanvasTextAlign): void {
  const count = tracedLines(monitor, extent).reduce((sum, { weight }) => sum + weight, 0);
  const several = monitor.frame.kept.extent === 'whole' ? 'All lines' : `${count} line${count === 1 ? '' : 's'}`;
  const one = `Line ${monitor.line}${count ? '' : ': no words'}`;
  pen.text(monitor.lineSelect ? one : several, at, {
    align,
    colour: monitor.lineSelect ? COLOURS.cursor : COLOURS.muted,
  });
}

/** Points for each sample when `samples` are to be drawn. */
export function pointsPerSample(samples: number): number {
  return FACTORS.find((factor) => factor * samples <= POINT_BUDGET) ?? 1;
}

export function measured({ y, pb, pr }: Components, measure: Measure): Float32Array {
  const values = new Float32Array(y.length);
  for (let at = 0; at < y.length; at++) values[at] = measure(y[at], pb[at], pr[at]);
  return values;
}
