// Composite gamut: luma upwards, and to the right the amplitude of the subcarrier that an encoder would add to it.

import { COLOURS } from '../../../../report/theme.ts';
import { WHITE_MV } from '../../../receiver/picture/colour.ts';
import { composite } from '../colour.ts';
import type { Display } from '../display.ts';
import type { Monitor } from '../monitor.ts';
import { LIMIT_COLOUR, type Pen, type Point } from '../pen.ts';
import { GAMUT_CUTOFF, XyDisplay, type XyView } from './xy.ts';

const DIVISION_MV = 100;

export function arrowhead(monitor: Monitor): Display {
  function graticule(pen: Pen): void {
    const { compositeMv, lumaMv } = monitor.data.gamutLimits;
    const [low, high] = compositeMv;
    /** Where luma plus the subcarrier is `peak` and luma less the subcarrier is the lower limit. */
    const tip = (peak: number): Point => [(peak - low) / 2, (peak + low) / 2];
    const across = (luma: number): Point => [Math.min(high - luma, luma - low), luma];
    const [widest] = tip(high);

    for (let mv = DIVISION_MV * Math.ceil(low / DIVISION_MV); mv <= high; mv += DIVISION_MV) {
      pen.segment([0, mv], across(mv), COLOURS.grid);
      pen.tick([0, mv], [3, 0]);
      if (mv % (2 * DIVISION_MV) === 0) pen.label(String(mv), [0, mv], { align: 'right', offset: [-7, 0] });
    }
    for (let mv = DIVISION_MV; mv < widest; mv += DIVISION_MV) {
      pen.segment([mv, low], [mv, high - mv], COLOURS.grid);
      pen.tick([mv, low], [0, 3]);
      if (mv % (2 * DIVISION_MV) === 0) pen.label(String(mv), [mv, low], { offset: [0, 11] });
    }
    pen.segment([0, low], [0, high]);
    pen.segment([0, low], [widest, low]);
    pen.label('C, mV', [widest, low], { offset: [0, 11] });
    pen.label('Y, mV', [0, high], { align: 'right', offset: [-7, 6] });
    // The peaks of 75% bars lie on this line.
    pen.segment([0, WHITE_MV], tip(WHITE_MV));
    pen.line([[0, high], tip(high), [0, low]], LIMIT_COLOUR, [3, 3]);
    for (const mv of lumaMv) pen.segment([0, mv], across(mv), LIMIT_COLOUR, [3, 3]);
    const limits = ['Limits, mV', `Y±C ${compositeMv.join(' to ')}`, `Y ${lumaMv.join(' to ')}`];
    pen.corner('top', 'right', limits, LIMIT_COLOUR);
  }

  function view(): XyView {
    const { luma, subcarrier } = composite(monitor.frame.signal.format.matrix);
    return { x: [-150, 690], y: [-350, 1050], beams: [{ x: subcarrier, y: luma }], cutoff: GAMUT_CUTOFF, graticule };
  }

  return new XyDisplay('Arrowhead', monitor, view);
}
