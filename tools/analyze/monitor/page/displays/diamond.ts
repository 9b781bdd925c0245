// R'G'B' gamut: blue and green above, red and green below. A valid colour is inside both diamonds.

import { COLOURS } from '../../../../report/theme.ts';
import { WHITE_MV } from '../../../receiver/picture/colour.ts';
import { fromRgb, primaries } from '../colour.ts';
import type { Display } from '../display.ts';
import { Choice } from '../dom.ts';
import type { Monitor } from '../monitor.ts';
import { LIMIT_COLOUR, type Pen, type Point, type Range } from '../pen.ts';
import { type Beam, GAMUT_CUTOFF, place, XyDisplay, type XyView } from './xy.ts';

/** How far each half moves aside when split, which uncovers what lies below black. */
const SPLIT_MV = 300;

export function diamond(monitor: Monitor): Display {
  const split = new Choice('Halves', Object.entries({ Joined: 0, Split: SPLIT_MV }), () => monitor.changed());

  function view(): XyView {
    const { signal } = monitor.frame;
    const { red, green, blue } = primaries(signal.format.matrix);
    const shift = split.value;
    const beams = [blue, red].map((primary, half): Beam => {
      const way = half ? -1 : 1;
      return {
        x: (y, pb, pr) => primary(y, pb, pr) - green(y, pb, pr) - way * shift,
        y: (y, pb, pr) => way * (primary(y, pb, pr) + green(y, pb, pr)),
      };
    });

    function graticule(pen: Pen): void {
      const limits = monitor.data.gamutLimits.rgbMv;
      for (const [half, beam] of beams.entries()) {
        const at = (greenMv: number, otherMv: number): Point =>
          place(beam, fromRgb(signal, [otherMv, greenMv, otherMv]));
        const outline = ([low, high]: Range): Point[] => [
          at(low, low),
          at(low, high),
          at(high, high),
          at(high, low),
          at(low, low),
        ];
        for (const mv of [175, 350, 525]) {
          pen.line([at(mv, 0), at(mv, WHITE_MV)], COLOURS.grid);
          pen.line([at(0, mv), at(WHITE_MV, mv)], COLOURS.grid);
        }
        pen.line(outline([0, WHITE_MV]), COLOURS.scale);
        pen.line(outline(limits), LIMIT_COLOUR, [3, 3]);
        pen.label('G', at(limits[1], limits[0]), { align: 'right', offset: [-5, 0] });
        pen.label(half ? 'R' : 'B', at(limits[0], limits[1]), { align: 'left', offset: [5, 0] });
      }
      pen.corner('top', 'right', ['0 to 700 mV', '175 mV/div']);
      pen.corner('bottom', 'left', ['Limits, mV', limits.join(' to ')], LIMIT_COLOUR);
    }

    return { x: [-1150, 1150], y: [-1540, 1540], beams, cutoff: GAMUT_CUTOFF, graticule };
  }

  return new XyDisplay('Diamond', monitor, view, split);
}
