import { COLOURS } from '../../../../report/theme.ts';
import { ticks } from '../../../../report/ticks.ts';
import { Pen, type Plot } from '../pen.ts';
import type { SweepView } from './sweep.ts';

/** The least room for each figure and each small tick, in pixels. */
const PITCH_PX = { time: 44, fineTime: 9, level: 20 };
const CHARACTER_PX = 7;
/** The middle of the row of labels above the lanes. */
export const HEADING_PX = 10;

function timeScale(pen: Pen, { zero, perSample }: SweepView['axis']): void {
  const { x, y, box } = pen.plot;
  const [low, high] = x.map((sample) => (sample - zero) * perSample);
  for (const value of ticks(low, high, box.width / PITCH_PX.fineTime)) pen.tick([zero + value / perSample, 0], [0, 2]);
  for (const value of ticks(low, high, box.width / PITCH_PX.time)) {
    const sample = zero + value / perSample;
    pen.upright(sample, COLOURS.grid);
    pen.tick([sample, 0], [0, 5]);
    const [left, bottom] = pen.plot.toScreen([sample, y[0]]);
    // A figure at the very end of a lane would run into the first figure of the next.
    if (left < box.left + box.width - 14) pen.text(String(value), [left, bottom + 10], {});
  }
}

export function drawSweepGraticule(context: CanvasRenderingContext2D, view: SweepView, plots: Plot[]): void {
  const pens = plots.map((plot) => new Pen(context, plot));
  const [first, last] = [pens[0], pens[pens.length - 1]];
  const { x, y, box } = last.plot;
  const levelsOf = ({ plot }: Pen): number[] => ticks(...plot.y, box.height / PITCH_PX.level);
  for (const [lane, pen] of pens.entries()) {
    for (const mv of levelsOf(pen)) pen.level(mv, COLOURS.grid);
    timeScale(pen, view.axis);
    pen.level(0);
    view.graticule(pen);
    // Magnified, each lane is centred on its own level, and then needs its own figures.
    if (pen.plot.y[0] !== first.plot.y[0]) {
      for (const mv of levelsOf(pen))
        pen.text(String(mv), pen.plot.toScreen([x[0], mv]), { align: 'left', offset: [2, 0] });
    }
    let left = pen.plot.box.left + 2;
    for (const { label, colour } of view.lanes[lane]) {
      pen.text(label, [left, HEADING_PX], { align: 'left', colour });
      left += CHARACTER_PX * (label.length + 2);
    }
  }
  const before = { align: 'right', offset: [-5, 0] } as const;
  const after = { align: 'left', offset: [5, 0] } as const;
  for (const mv of levelsOf(first)) first.text(String(mv), first.plot.toScreen([x[0], mv]), before);
  first.text('mV', [first.plot.box.left, HEADING_PX], before);
  last.text(view.axis.unit, [box.left + box.width, box.top + box.height + 10], after);
  if (!view.fullScaleMv) return;
  const percentMv = view.fullScaleMv / 100;
  for (const percent of ticks(y[0] / percentMv, y[1] / percentMv, box.height / PITCH_PX.level)) {
    last.tick([x[1], percent * percentMv], [4, 0]);
    last.text(String(percent), last.plot.toScreen([x[1], percent * percentMv]), after);
  }
  last.text('%', [box.left + box.width + 4, HEADING_PX], after);
}
