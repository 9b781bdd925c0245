import { COLOURS } from '../../../../report/theme.ts';
import { type BarLevel, barTargets, likelyBarLevel, TARGET_MV } from '../bars.ts';
import type { Display } from '../display.ts';
import { Choice } from '../dom.ts';
import type { Monitor } from '../monitor.ts';
import type { Pen, Point } from '../pen.ts';
import { type Beam, place, XyDisplay } from './xy.ts';

const BEAM: Beam = { x: (_y, pb) => pb, y: (_y, _pb, pr) => pr };
/** Outside the longest vector of 100% bars, which is 417 mV. */
const ROSE_MV = 450;

/** Chooses the targets, starting at the level of the bars in the picture. */
export function barLevelChoice(monitor: Monitor): Choice<BarLevel> {
  const levels = ([75, 100] as const).map((level) => [`${level}%`, level] as const);
  const choice = new Choice<BarLevel>('Bar targets', levels, () => monitor.changed());
  choice.value = likelyBarLevel(monitor.frame);
  return choice;
}

function polar(radius: number, degrees: number): Point {
  return [radius * Math.cos((degrees * Math.PI) / 180), radius * Math.sin((degrees * Math.PI) / 180)];
}

function compassRose(pen: Pen): void {
  pen.circle(ROSE_MV, COLOURS.graticule);
  for (let degrees = 0; degrees < 360; degrees += 2) {
    const length = degrees % 30 === 0 ? 26 : degrees % 10 === 0 ? 17 : 8;
    pen.line([polar(ROSE_MV, degrees), polar(ROSE_MV + length, degrees)]);
  }
  for (const degrees of [0, 90]) {
    pen.line([polar(-ROSE_MV, degrees), polar(ROSE_MV, degrees)], COLOURS.grid);
    for (let mv = -400; mv <= 400; mv += 100) pen.tick(polar(mv, degrees), degrees ? [3, 0] : [0, 3]);
  }
  pen.label('Pb', [ROSE_MV, 0], { align: 'right', offset: [-4, -10] });
  pen.label('Pr', [0, ROSE_MV], { align: 'left', offset: [5, 12] });
}

export function vector(monitor: Monitor): Display {
  const level = barLevelChoice(monitor);

  function graticule(pen: Pen): void {
    const { signal } = monitor.frame;
    compassRose(pen);
    for (const { sample } of barTargets(signal, level.value === 75 ? 100 : 75)) {
      pen.tick(place(BEAM, sample), [3, 0]);
      pen.tick(place(BEAM, sample), [0, 3]);
    }
    for (const { name, colour, sample } of barTargets(signal, level.value)) {
      const [x, y] = place(BEAM, sample);
      pen.frame([x, y], [TARGET_MV, TARGET_MV], colour);
      // Beside the target, along the circle, where neither the rose nor the other level's mark is.
      const [across, up] = [-y, x].map((mv) => mv / Math.hypot(x, y));
      pen.label(name, [x + across * TARGET_MV, y + up * TARGET_MV], { offset: [13 * across, -12 * up] });
    }
    pen.corner('top', 'right', [signal.format.matrix.replace('bt', 'BT.')]);
    pen.corner('bottom', 'left', ['100 mV/div']);
    pen.corner('bottom', 'right', [`□ ±${TARGET_MV} mV`]);
  }

  return new XyDisplay('Vector', monitor, () => ({ x: [-495, 495], y: [-495, 495], beams: [BEAM], graticule }), level);
}
