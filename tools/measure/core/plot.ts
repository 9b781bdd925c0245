// Plots as inline SVG, on a graticule in real units.

import { prefixOf } from '../../common/units.ts';
import { COLOURS, type Content, type Html, html } from '../../report/index.ts';
import { ticks } from '../../report/ticks.ts';
import { extent } from './statistics.ts';
import { between, endS, type Trace, voltsAt } from './trace.ts';

export type Range = readonly number[];
export type Point = readonly [x: number, y: number];

export interface Axis {
  range: Range;
  unit: string;
  /** Leaves room beyond both ends. */
  padded?: boolean;
}

/** From values to the plot's own coordinates. */
export interface Axes {
  x(value: number): number;
  y(value: number): number;
}

export const AREA = { left: 56, top: 22, width: 560, height: 240 } as const;
export const SERIES = [COLOURS.trace, COLOURS.cursor, '#ff8ad8', COLOURS.warn];

function rangeOf({ range: [min, max], padded }: Axis): Range {
  const margin = (padded ? 0.1 * (max - min) : 0) || (max > min ? 0 : Math.abs(max) / 10 || 1);
  return [min - margin, max + margin];
}

function labelledTicks(
  [min, max]: Range,
  unit: string,
  most: number,
): { marks: { value: number; text: string }[]; unit: string } {
  const [prefix, size] = unit.length > 2 ? ['', 1] : prefixOf(Math.max(-min, max));
  const marks = ticks(min, max, most).map((value) => ({ value, text: String(Number((value / size).toPrecision(6))) }));
  return { marks, unit: prefix + unit };
}

export function plot(title: string, xAxis: Axis, yAxis: Axis, draw: (axes: Axes) => Content): Html {
  const { left, top, width, height } = AREA;
  const [xRange, yRange] = [rangeOf(xAxis), rangeOf(yAxis)];
  // Far enough out to be cut off by the frame, whatever the value.
  const place = (value: number, [min, max]: Range, length: number): number =>
    Math.round(10 * length * Math.max(-1, Math.min(2, (value - min) / (max - min)))) / 10;
  const axes: Axes = {
    x: (value) => place(value, xRange, width),
    y: (value) => place(-value, [-yRange[1], -yRange[0]], height),
  };
  const [across, up] = [labelledTicks(xRange, xAxis.unit, 11), labelledTicks(yRange, yAxis.unit, 8)];
  const grid = [
    ...across.marks.map(({ value }) => `M${axes.x(value)} 0v${height}`),
    ...up.marks.map(({ value }) => `M0 ${axes.y(value)}h${width}`),
  ];
  return html`<svg class="screen" viewBox="0 0 ${left + width + 44} ${top + height + 24}" role="img" aria-label="${title}" font-size="11">
<svg x="${left}" y="${top}" width="${width}" height="${height}"><path d="${grid.join('')}" stroke="${COLOURS.grid}"/>${draw(axes)}</svg>
<rect x="${left}" y="${top}" width="${width}" height="${height}" fill="none" stroke="${COLOURS.graticule}"/>
${across.marks.map(({ value, text }) => html`<text x="${left + axes.x(value)}" y="${top + height + 15}" text-anchor="middle">${text}</text>`)}
${up.marks.map(({ value, text }) => html`<text x="${left - 6}" y="${top + axes.y(value) + 4}" text-anchor="end">${text}</text>`)}
<text x="${left + width + 22}" y="${top + height + 15}">${across.unit}</text>
<text x="${left - 6}" y="${top - 9}" text-anchor="end">${up.unit}</text>
</svg>`;
}

export function polyline(axes: Axes, points: Point[], colour: string, opacity = 1): Html {
  const list = points.map(([x, y]) => `${axes.x(x)},${axes.y(y)}`).join(' ');
  return html`<polyline points="${list}" fill="none" stroke="${colour}" stroke-opacity="${opacity}" stroke-linejoin="round"/>`;
}

export function band(axes: Axes, [left, right]: Range, [bottom, top]: Range, colour: string, name = 'band'): Html {
  const [x, y] = [axes.x(left), axes.y(top)];
  const [width, height] = [axes.x(right) - x, axes.y(bottom) - y].map((length) => length.toFixed(1));
  return html`<rect class="${name}" x="${x}" y="${y}" width="${width}" height="${height}" fill="${colour}" fill-opacity=".35" stroke="${colour}"/>`;
}

/** A dashed line across the plot at a value of one axis, with a label. */
export function marker(axes: Axes, axis: 'x' | 'y', value: number, label: string): Html {
  const at = axes[axis](value);
  const [path, x, y] = axis === 'x' ? [`M${at} 0v${AREA.height}`, at + 4, 12] : [`M0 ${at}h${AREA.width}`, 4, at - 4];
  return html`<path d="${path}" stroke="${COLOURS.scale}" stroke-dasharray="4 4"/><text x="${x}" y="${y}">${label}</text>`;
}

export function legend(names: string[]): Html[] {
  return names.map((name, index) => html`<span style="color:${SERIES[index % SERIES.length]}">${name}</span>`);
}

/** A stretch of a trace, timed from `originS`. Where samples outnumber the points, both extremes of each are kept. */
export function tracePoints(
  trace: Trace,
  originS: number,
  fromS: number,
  toS: number,
  count: number = AREA.width,
): Point[] {
  const stepS = (toS - fromS) / count;
  return Array.from({ length: count + 1 }, (_, step) => fromS + step * stepS).flatMap((offsetS): Point[] => {
    const timeS = originS + offsetS;
    if (timeS < trace.startS || timeS > endS(trace)) return [];
    const samples = between(trace, timeS - stepS / 2, timeS + stepS / 2);
    return (samples.length > 2 ? extent(samples) : [voltsAt(trace, timeS)]).map((volts) => [offsetS, volts]);
  });
}
