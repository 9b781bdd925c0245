// The picture section in flash. Plain constants only, so that the firmware and the tools read the same file.
// Every field is a little-endian 32-bit word, and offsets count bytes from the start of the section.

/** "LPIC". */
export const PICTURE_MAGIC = 0x4349504c;
/** Version 1 is the same, but its entries end at RENDITION_BYTES_V1. */
export const PICTURE_VERSION = 2;

export const HEADER_MAGIC = 0;
export const HEADER_VERSION = 4;
/** The settings that the picture was made for. */
export const HEADER_WHITE = 8;
export const HEADER_ACTIVE = 12;
export const HEADER_RENDITIONS = 16;
/** A digest of the picture. The section's last word repeats it, which shows that all of it was written. */
export const HEADER_SEAL = 20;
export const HEADER_BYTES = 24;

// A rendition is the picture as one raster sends it. Its entry follows the header. Entries may share their data.
export const RENDITION_WIDTH = 0;
/** Rounded to a whole number. */
export const RENDITION_FRAME_RATE_HZ = 4;
/** 1, or 2 when the records hold the even rows and then the odd ones. */
export const RENDITION_FIELDS = 8;
/** The rows that have records. All others are black. */
export const RENDITION_TOP = 12;
export const RENDITION_ROWS = 16;
/** The luma tables and then the chroma tables. */
export const RENDITION_TABLES_OFFSET = 20;
/**
 * A record is one row of chroma and the rows of luma that share it; then, if the rendition has CRCs, a word for each of
 * those rows. That word is what the row changes in the CRC of a black line. Each field starts with a new record.
 */
export const RENDITION_RECORDS_OFFSET = 24;
export const RENDITION_RECORD_ROWS = 28;
export const RENDITION_LUMA = 32;
export const RENDITION_CHROMA = 44;
export const RENDITION_BYTES_V1 = 56;
/** 1 if a 720-sample picture was made for 16:9. */
export const RENDITION_ANAMORPHIC = 56;
/** Where its BAND_COUNT bands are described; 0 if it has no CRCs. */
export const RENDITION_BANDS_OFFSET = 60;
export const RENDITION_BYTES = 64;

// A band is the rows on which one box may lie: the ident, the moving block or the time code. For each size or place of
// that box, and then for each row, its table has the part of the row's luma and chroma CRC words that the box hides.
// So a change to where the firmware puts its boxes needs a new version.
export const BAND_COUNT = 3;
export const BAND_TOP = 0;
export const BAND_ROWS = 4;
/** 1 if the table goes by the box's first cell, and 0 if by its length in cells. */
export const BAND_MOVES = 8;
/** The first such number in the table, and the step from each to the next. */
export const BAND_FIRST = 12;
export const BAND_STEP = 16;
export const BAND_TABLE_OFFSET = 20;
export const BAND_BYTES = 24;

// The fields of RENDITION_LUMA and of RENDITION_CHROMA.
export const PLANE_CODING = 0;
export const PLANE_TABLES_BYTES = 4;
export const PLANE_ROW_BYTES = 8;

/** Cells as they are. Each 16th is spread over the two spare bits of the 15 before it. */
export const CODING_PLAIN = 0;
/** A cell is the sum of two table entries, chosen by 8 bits each. */
export const CODING_SUM = 1;
/** A cell is a table entry, chosen by so many bits. */
export const CODING_CELL_12 = 2;
/** Three indices to a word. Only version 1 has it. */
export const CODING_CELL_10_V1 = 3;
export const CODING_CELL_9 = 4;
/** The same 10 bits choose an even cell from one table and the odd cell after it from another. */
export const CODING_PAIR_10 = 5;
/** As CODING_CELL_12. */
export const CODING_CELL_11 = 6;
export const CODING_CELL_10 = 7;
export const CODING_CELL_8 = 8;
