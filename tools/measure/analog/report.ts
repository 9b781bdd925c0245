import { COLOURS, type Html, html, panel } from '../../report/index.ts';
import { type Axes, band, legend, plot, polyline, SERIES, tracePoints } from '../core/plot.ts';
import { extent } from '../core/statistics.ts';
import { between } from '../core/trace.ts';
import { BACK_T, FRONT_T, LINE_T, PULSE_T } from './line.ts';
import type { AnalogSignal } from './signal.ts';
import { lineStartsS } from './sync-checks.ts';

function view(
  signal: AnalogSignal,
  title: string,
  zeroS: number,
  [fromT, toT]: number[],
  marks: (axes: Axes) => Html[],
): Html {
  const parts = [signal.luma, ...signal.chroma];
  const [fromS, toS] = [fromT * signal.sampleS, toT * signal.sampleS];
  const rangeV = extent([
    -0.35,
    0.35,
    ...parts.flatMap(({ trace }) => extent(between(trace, zeroS + fromS, zeroS + toS))).filter(Number.isFinite),
  ]);
  const draw = (axes: Axes): Html =>
    html`${marks(axes)}${parts.map(({ trace }, index) => polyline(axes, tracePoints(trace, zeroS, fromS, toS), SERIES[index]))}`;
  const picture = plot(title, { range: [fromS, toS], unit: 's' }, { range: rangeV, unit: 'V', padded: true }, draw);
  return panel(title, picture, { aside: legend(parts.map((part) => part.name)) });
}

/** The line with the most picture in it, and its sync inside the limits. */
export function analogPanels(signal: AnalogSignal): Html[] {
  const { rules, sampleS, luma } = signal;
  const swingV = (zeroS: number): number =>
    extent(between(luma.trace, zeroS + BACK_T * sampleS, zeroS + (LINE_T - FRONT_T) * sampleS))[1];
  const startsS = [...lineStartsS(signal)];
  const swingsV = startsS.map(swingV);
  const zeroS = startsS[swingsV.indexOf(extent(swingsV)[1])] ?? luma.trace.startS + FRONT_T * sampleS;
  const levels = (axes: Axes): Html[] =>
    [rules.negativeLevel, rules.positiveLevel, rules.blankingLevel, rules.white].map(({ limit }) =>
      band(axes, [-Infinity, Infinity], [limit.min ?? 0, limit.max ?? 0], COLOURS.graticule),
    );
  const widths = (axes: Axes): Html[] => {
    const { min = 0, max = 0 } = rules.positiveWidth.limit;
    return [
      ...levels(axes),
      band(axes, [-max, -min], [-0.2, -0.1], COLOURS.graticule),
      band(axes, [min, max], [0.1, 0.2], COLOURS.graticule),
    ];
  };
  return [
    view(signal, 'One line, from 0H', zeroS, [-FRONT_T, LINE_T - FRONT_T + 24], levels),
    view(signal, 'Line sync and its limits', zeroS, [-1.8 * PULSE_T, 1.8 * PULSE_T], widths),
  ];
}
