// Luma less each colour difference. The bowtie signal has 500 kHz in luma and 502 kHz in chroma, in phase at mid-line,
// so they cancel there. A delay moves the null; unequal gains fill it in.

import { COLOURS } from '../../../../report/theme.ts';
import type { Display } from '../display.ts';
import type { Monitor } from '../monitor.ts';
import type { Pen } from '../pen.ts';
import { SweepDisplay, type SweepView } from './sweep.ts';

/** The null moves this many times the delay of chroma, and later when chroma is late. */
const NULL_SHIFT = 502 / (502 - 500);
/** What the luma sine of the signal stands on. */
const PEDESTAL_MV = 350;

export function bowtie(monitor: Monitor): Display {
  function view(): SweepView {
    const { active, sampleNs } = monitor.frame;
    const middle = active.end / 2;
    const style = { colour: COLOURS.trace, sampleStep: 2 } as const;
    return {
      lanes: [
        [{ ...style, label: 'Y−Pb: null at delay', mv: (y, pb) => y - PEDESTAL_MV - pb }],
        [{ ...style, label: 'Y−Pr', mv: (y, _pb, pr) => y - PEDESTAL_MV - pr }],
      ],
      extent: active,
      levelsMv: [-160, 160],
      axis: { unit: 'ns', zero: middle, perSample: sampleNs / NULL_SHIFT },
      graticule: (pen: Pen) => pen.upright(middle, COLOURS.scale),
    };
  }

  return new SweepDisplay('Bowtie', monitor, view);
}
