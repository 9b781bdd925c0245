// Every place where the firmware may lay a box over a picture. It follows firmware/kernels/on-change/overlays.ts, and
// tests/firmware/picture-hd.test.ts finds a wrong CRC if the two differ.
import { activeLines, type Format } from '../../../board/signal/formats.ts';
import { CELL_SAMPLES } from './codings.ts';

const FEWEST_CELLS = 8;
const MOST_IDENT_CELLS = 200;
/** In font pixels, with the margins. */
const IDENT_HEIGHT = 16;
const TIMECODE_HEIGHT = 12;
const TIMECODE_WIDTH = 69;
const MOTION_ROWS = 32;
const MOTION_CELLS = 12;
/** Rows between the moving block and the time code. */
const GAP_ROWS = 4;

/** The rows on which one box lies. */
export interface BoxBand {
  top: number;
  rows: number;
  /** Whether the boxes differ in their first cell. If not, they are centred and differ in length. */
  moves: boolean;
  /** That number for the first box, and its step. */
  first: number;
  step: number;
  boxes: { firstCell: number; cells: number }[];
}

function series(first: number, last: number, step: number): number[] {
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, index) => first + index * step);
}

/** A box is an even number of cells long. */
function cellsFor(samples: number): number {
  return 2 * Math.ceil(samples / (2 * CELL_SAMPLES));
}

export function boxBands(format: Format, active: number): BoxBand[] {
  const pictureRows = format.stripRows > 0 ? active : activeLines(format);
  const lineCells = Math.ceil(format.width / CELL_SAMPLES);
  const pixelRows = format.fontPixelRows;
  const centred = (top: number, height: number, first: number, last: number): BoxBand => {
    const boxes = series(first, last, 2).map((cells) => ({ firstCell: ((lineCells - cells) >> 1) & ~1, cells }));
    return { top, rows: height * pixelRows, moves: false, first, step: 2, boxes };
  };
  const identTop = Math.floor(pictureRows / 20) & ~1;
  const timecodeTop = (pictureRows - identTop - TIMECODE_HEIGHT * pixelRows) & ~1;
  const timecodeCells = cellsFor(TIMECODE_WIDTH * 1.5 * pixelRows);
  const step = 2 * Math.round(format.width / 480);
  const places = series(FEWEST_CELLS, lineCells - MOTION_CELLS - FEWEST_CELLS, step);
  return [
    centred(identTop, IDENT_HEIGHT, FEWEST_CELLS, Math.min(cellsFor(format.width / 2), MOST_IDENT_CELLS)),
    {
      top: timecodeTop - GAP_ROWS - MOTION_ROWS,
      rows: MOTION_ROWS,
      moves: true,
      first: FEWEST_CELLS,
      step,
      boxes: places.map((firstCell) => ({ firstCell, cells: MOTION_CELLS })),
    },
    centred(timecodeTop, TIMECODE_HEIGHT, timecodeCells, timecodeCells),
  ];
}
