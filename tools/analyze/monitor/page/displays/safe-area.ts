// The safe areas of SMPTE ST 2046-1 and EBU R 95.
import { COLOURS } from '../../../../report/theme.ts';
import type { Frame } from '../frame.ts';
import type { Pen, Point } from '../pen.ts';

const AREAS = [
  { name: 'Action 93%', share: 0.93, colour: COLOURS.text, align: 'right' },
  { name: 'Title 90%', share: 0.9, colour: COLOURS.warn, align: 'left' },
] as const;
/** The rest of a GOST frame is the information strip, unless the picture has been given all of it. */
const GOST_PICTURE_ROWS = 540;
const CROSS_SHARE = 0.04;

export type Marks = 'off' | 'picture' | 'all rows';

export function marksFor({ signal, rowLines }: Frame): [string, Marks][] {
  const off: [string, Marks] = ['No marks', 'off'];
  if (signal.format.family !== 'gost') return [off, ['Safe area', 'picture']];
  return [off, [`Safe, ${GOST_PICTURE_ROWS}`, 'picture'], [`Safe, ${rowLines.length}`, 'all rows']];
}

/** The pen's units are samples and rows. */
export function drawSafeAreas(pen: Pen, { signal, active, rowLines }: Frame, marks: Marks): void {
  if (marks === 'off') return;
  const rows = signal.format.family === 'gost' && marks === 'picture' ? GOST_PICTURE_ROWS : rowLines.length;
  const [x, y] = [active.end / 2, rows / 2];
  const outline = (points: Point[], colour: string): void => {
    pen.line(points, COLOURS.screen);
    pen.line(points, colour, [6, 2]);
  };
  for (const { name, share, colour, align } of AREAS) {
    const corners = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
      [-1, -1],
    ];
    outline(
      corners.map(([across, down]) => [x + across * share * x, y + down * share * y]),
      colour,
    );
    const { clientWidth, clientHeight } = pen.context.canvas;
    pen.text(name, [clientWidth / 2, clientHeight - 9], { colour, align, offset: [align === 'left' ? 6 : -6, 0] });
  }
  const reach = CROSS_SHARE * rows;
  outline(
    [
      [x - reach, y],
      [x + reach, y],
    ],
    COLOURS.text,
  );
  outline(
    [
      [x, y - reach],
      [x, y + reach],
    ],
    COLOURS.text,
  );
}
