// The plots of the parallel interface's report.

import { quantity } from '../../common/units.ts';
import { COLOURS, type Html, html, panel } from '../../report/index.ts';
import type { Clock, Jitter } from '../core/clock.ts';
import {
  AREA,
  type Axes,
  band,
  legend,
  marker,
  type Point,
  plot,
  polyline,
  SERIES,
  tracePoints,
} from '../core/plot.ts';
import { EYE_MASK, JITTER_PERIODS } from '../core/rules.ts';
import { deviation, extent, median, spread } from '../core/statistics.ts';
import { between } from '../core/trace.ts';
import type { Bus } from './bus.ts';
import { closestApproach, persistence } from './eye.ts';
import type { Pair, Swing } from './pair.ts';

const SWEEPS_DRAWN = 5000;
const EDGES_DRAWN = 30;
const SHADES = [0.35, 0.55, 0.78, 1];
const HISTOGRAM_BINS = 61;

/** One path for each shade, on a logarithmic scale so that a single sweep shows. */
function shade(hits: Uint32Array[]): Html[] {
  const most = Math.max(2, ...hits.map((column) => extent(column)[1]));
  const paths = SHADES.map(() => '');
  for (const [x, column] of hits.entries()) {
    const shades = Array.from(column, (count) => Math.floor((SHADES.length * Math.log(count)) / Math.log(most + 1)));
    let from = 0;
    for (let row = 1; row <= shades.length; row++) {
      if (shades[row] === shades[from]) continue;
      if (shades[from] >= 0) paths[shades[from]] += `M${x + 0.5} ${from}v${row - from}`;
      from = row;
    }
  }
  return paths.map(
    (path, index) => html`<path d="${path}" stroke="${COLOURS.trace}" stroke-opacity="${SHADES[index]}"/>`,
  );
}

function eyePanel(bus: Bus, clock: Clock, pair: Pair): Html {
  const masked = pair !== bus.clockPair;
  const [halfS, halfV] = [(EYE_MASK.widthPeriods * bus.periodS) / 2, EYE_MASK.heightV / 2];
  const closest = closestApproach(pair, clock.risesS, 2 * halfS);
  // A long record is thinned, but never of the sweep that comes nearest to the mask.
  const risesS = [...new Set([...spread(clock.risesS, SWEEPS_DRAWN), closest.riseS])];
  const range = extent([...extent(pair.difference.values), -2 * halfV, 2 * halfV]);
  const hit = closest.clearV < halfV;
  const draw = (axes: Axes): Html => html`
${shade(persistence(pair.difference, risesS, 2 * clock.periodS, [AREA.width, AREA.height], axes.y))}
${masked && band(axes, [-halfS, halfS], [-halfV, halfV], hit ? COLOURS.fail : COLOURS.cursor, 'mask')}`;
  const title = masked ? 'Eye' : 'Clock, folded';
  const picture = plot(
    title,
    { range: [-clock.periodS, clock.periodS], unit: 's' },
    { range, unit: 'V', padded: true },
    draw,
  );
  const mask = masked && `; mask ${quantity(2 * halfS, 's')} × ${quantity(2 * halfV, 'V')}, ${hit ? 'hit' : 'clear'}`;
  return panel(title, picture, { aside: html`${pair.name}, from the rising clock${mask}` });
}

function edgePanel(bus: Bus, pair: Pair, swing: Swing): Html {
  const limitS = bus.rules.rise.limit.max ?? 0;
  const halfS = Math.max(1.6 * limitS, 1.5 * median(swing.edges.map((edge) => edge.durationS)));
  const at = (share: number): number => swing.lowV + share * (swing.highV - swing.lowV);
  const sweeps = (axes: Axes, rising: boolean): Html[] =>
    spread(
      swing.edges.filter((edge) => edge.rising === rising),
      EDGES_DRAWN,
    ).map(({ timeS }) =>
      polyline(axes, tracePoints(pair.difference, timeS, -halfS, halfS, 70), SERIES[rising ? 0 : 1], 0.35),
    );
  const draw = (axes: Axes): Html => html`
${sweeps(axes, true)}${sweeps(axes, false)}${marker(axes, 'y', at(0.2), '20%')}${marker(axes, 'y', at(0.8), '80%')}
${marker(axes, 'x', -limitS / 2, '')}${marker(axes, 'x', limitS / 2, `limit ${quantity(limitS, 's')}`)}`;
  const volts = { range: extent(pair.difference.values), unit: 'V', padded: true };
  const picture = plot('Edges', { range: [-halfS, halfS], unit: 's' }, volts, draw);
  return panel('Edges', picture, { aside: html`${pair.name} ${legend(['rising', 'falling'])}` });
}

function jitterPanels(bus: Bus, clock: Clock, { errorsS }: Jitter): Html[] {
  const limitS = JITTER_PERIODS * bus.periodS;
  const reachS = 1.25 * Math.max(limitS, ...extent(errorsS).map(Math.abs));
  const binS = (2 * reachS) / HISTOGRAM_BINS;
  const counts = new Array<number>(HISTOGRAM_BINS).fill(0);
  for (const errorS of errorsS) counts[Math.floor((errorS + reachS) / binS)]++;
  const limits = (axes: Axes, axis: 'x' | 'y'): Html[] =>
    [-limitS, limitS].map((value) => marker(axes, axis, value, 'limit'));
  const bars = (axes: Axes): Html[] =>
    counts.flatMap((count, bin) =>
      count ? band(axes, [bin * binS - reachS, (bin + 1) * binS - reachS], [0, count], COLOURS.trace, 'bin') : [],
    );
  const errors = { range: [-reachS, reachS], unit: 's' };
  const edges = { range: [0, Math.max(5, 1.15 * Math.max(...counts))], unit: 'edges' };
  const series = { name: '', values: errorsS, startS: 0, intervalS: clock.spanS / (errorsS.length - 1) };
  const points: Point[] = tracePoints(series, 0, 0, clock.spanS);
  const { jitterHighPassHz } = bus.setup;
  return [
    panel(
      'Jitter histogram',
      plot('Jitter histogram', errors, edges, (axes) => [bars(axes), limits(axes, 'x')]),
      {
        aside: `${errorsS.length} rising edges; ${quantity(deviation(errorsS), 's')} rms with the noise`,
      },
    ),
    panel(
      'Jitter in time',
      plot('Jitter in time', { range: [0, clock.spanS], unit: 's' }, errors, (axes) => [
        polyline(axes, points, COLOURS.trace),
        limits(axes, 'y'),
      ]),
      { aside: jitterHighPassHz ? `above ${quantity(jitterHighPassHz, 'Hz')}` : 'no high-pass' },
    ),
  ];
}

/** The start of the record as it was probed, where a slip is easiest to see. */
function probePanel(bus: Bus, pair: Pair): Html {
  const { startS } = bus.clockPair.difference;
  const spanS = 12 * (bus.clock?.periodS ?? bus.periodS);
  const shownV = pair.probed.flatMap((leg) => extent(between(leg, startS, startS + spanS))).filter(Number.isFinite);
  const draw = (axes: Axes): Html[] =>
    pair.probed.map((leg, index) => polyline(axes, tracePoints(leg, startS, 0, spanS), SERIES[index]));
  const title = pair === bus.clockPair ? 'Clock, as probed' : 'Data, as probed';
  const picture = plot(
    title,
    { range: [0, spanS], unit: 's' },
    { range: shownV.length ? extent(shownV) : [0, 0], unit: 'V', padded: true },
    draw,
  );
  return panel(title, picture, { aside: legend(pair.probed.map((leg) => leg.name)) });
}

export function parallelPanels(bus: Bus): Html[] {
  const { clock, jitter, clockPair, dataPairs } = bus;
  const pairs = [...dataPairs, clockPair];
  return [
    ...(clock ? pairs.map((pair) => eyePanel(bus, clock, pair)) : []),
    ...pairs.flatMap((pair) => (pair.swing ? edgePanel(bus, pair, pair.swing) : [])),
    ...(clock && jitter ? jitterPanels(bus, clock, jitter) : []),
    ...pairs.map((pair) => probePanel(bus, pair)),
  ];
}
