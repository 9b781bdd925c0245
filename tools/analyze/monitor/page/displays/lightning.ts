// Luma against Pb above, and inverted luma against Pr below, with black in the middle.

import { COLOURS } from '../../../../report/theme.ts';
import { WHITE_MV } from '../../../receiver/picture/colour.ts';
import { type BarEdge, barGains, barTargets, findBarEdge, findFrameBarEdge, TARGET_MV } from '../bars.ts';
import type { Display } from '../display.ts';
import type { Monitor } from '../monitor.ts';
import { fixed, signed } from '../numbers.ts';
import type { Pen } from '../pen.ts';
import { barLevelChoice } from './vector.ts';
import { type Beam, place, XyDisplay } from './xy.ts';

const BEAMS: Beam[] = [
  { x: (_y, pb) => pb, y: (y) => y },
  { x: (_y, _pb, pr) => pr, y: (y) => -y },
];
/** Chroma delays in luma samples. */
const DELAY_MARKS = [-1, -0.5, -0.25, 0, 0.25, 0.5, 1];

function reading(name: string, value: string): string {
  return `${name} ${value.padStart(6)}`;
}

/**
 * A late colour difference passes zero when luma has already fallen further, so the trace bends toward black. How far
 * depends on the slope of the luma edge, so the marks are placed from the edge in this very signal.
 */
function delayScale(pen: Pen, edge: BarEdge, sampleNs: number): void {
  for (const delay of DELAY_MARKS) {
    for (const way of [1, -1]) {
      const point = [0, way * edge.lumaAfter(delay)] as const;
      if (delay === 0) pen.tick(point, [6, 0], COLOURS.text);
      else pen.ring(point, 0.9, COLOURS.scale);
    }
  }
  const steps = DELAY_MARKS.filter((delay) => delay > 0).map((delay) => (delay * sampleNs).toPrecision(2));
  const { pb, pr } = edge.delayNs;
  pen.corner('top', 'right', ['Delay, ns', reading('Pb', signed(pb, 1)), reading('Pr', signed(pr, 1))], COLOURS.text);
  pen.corner('bottom', 'left', [`Dots ${steps.join(' ')} ns`]);
}

export function lightning(monitor: Monitor): Display {
  const level = barLevelChoice(monitor);

  function readings(pen: Pen): void {
    const { frame } = monitor;
    const edge = monitor.lineSelect ? findBarEdge(frame, monitor.line) : findFrameBarEdge(frame);
    if (!edge) {
      pen.corner('bottom', 'left', ['No bars']);
      return;
    }
    delayScale(pen, edge, frame.sampleNs);
    const gains = barGains(edge, frame.signal, level.value).map((gain, at) =>
      reading(['Y', 'Pb', 'Pr'][at], fixed(100 * gain, 1)),
    );
    pen.corner('bottom', 'right', ['Gain, %', ...gains], COLOURS.text);
  }

  /** Text goes on in order of importance, since a label gives way to what is there already. */
  function graticule(pen: Pen): void {
    const { frame } = monitor;
    pen.segment([-350, 0], [350, 0], COLOURS.grid);
    pen.segment([0, -WHITE_MV], [0, WHITE_MV], COLOURS.grid);
    for (let mv = -300; mv <= 300; mv += 100) pen.tick([mv, 0], [0, 3]);
    readings(pen);
    for (const [half, beam] of BEAMS.entries()) {
      const white = place(beam, [WHITE_MV, 0, 0]);
      pen.tick(white, [8, 0]);
      pen.tick(place(beam, [(WHITE_MV * level.value) / 100, 0, 0]), [4, 0]);
      for (const { name, colour, sample } of barTargets(frame.signal, level.value)) {
        const [x, y] = place(beam, sample);
        pen.frame([x, y], [TARGET_MV, TARGET_MV], colour);
        const side = Math.sign(x);
        pen.label(name, [x + side * TARGET_MV, y], { align: side > 0 ? 'left' : 'right', offset: [4 * side, 0] });
      }
      pen.label(`Y 700, ${half ? 'Pr' : 'Pb'}`, white, { offset: [0, half ? 10 : -10] });
    }
    pen.label('-300 mV', [-300, 0], { offset: [0, 12] });
  }

  return new XyDisplay(
    'Lightning',
    monitor,
    () => ({ x: [-480, 480], y: [-810, 810], beams: BEAMS, graticule }),
    level,
  );
}
