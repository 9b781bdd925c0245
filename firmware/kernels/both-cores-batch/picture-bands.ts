// What the part of a picture's row that a box hides adds to the CRCs. `build` has worked it out for every box.
import * as layout from '../../../board/storage/picture-layout';
import { Content } from '../shared/plan';

const BANDS_BYTES: i32 = layout.BAND_COUNT * layout.BAND_BYTES;
const BANDS: usize = memory.data(BANDS_BYTES, 4);
const NOTHING: usize = memory.data(8, 4);

let section: usize = 0;

export function loadBands(sectionAddress: usize, bands: usize): void {
  section = sectionAddress;
  memory.copy(BANDS, bands, BANDS_BYTES);
}

/**
 * Where the luma word lies for the box of `content` on a row of the picture. The chroma word follows it.
 * Both are in flash: the tables are too large for RAM, and one short read for each line barely delays the stream.
 */
export function hiddenCrcs(content: Content, pictureRow: i32): usize {
  for (let band = BANDS; band < BANDS + BANDS_BYTES; band += layout.BAND_BYTES) {
    const rows = load<u32>(band, layout.BAND_ROWS);
    const row: u32 = pictureRow - load<i32>(band, layout.BAND_TOP);
    if (row >= rows) continue;
    const key: u32 = load<u32>(band, layout.BAND_MOVES) ? content.boxFirstCell : content.boxCells;
    const box = (key - load<u32>(band, layout.BAND_FIRST)) / load<u32>(band, layout.BAND_STEP);
    return section + load<u32>(band, layout.BAND_TABLE_OFFSET) + 8 * (box * rows + row);
  }
  return NOTHING;
}
