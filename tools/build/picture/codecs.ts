// Which codings a format can afford, in flash bandwidth and in cycles, and which of them suits a picture.
// docs/internals/picture-coding.md has the budgets.
import { type Format, frameRateHz } from '../../../board/signal/formats.ts';
import {
  CODING_CELL_8,
  CODING_CELL_9,
  CODING_CELL_10,
  CODING_CELL_11,
  CODING_CELL_12,
  CODING_PAIR_10,
  CODING_PLAIN,
  CODING_SUM,
} from '../../../board/storage/picture-layout.ts';
import { type EncodedPlane, encodePlane } from './codings.ts';
import { mergeRows, type Planes, psnrDb, spreadRows } from './planes.ts';

/** `recordRows` rows of a field share one row of chroma, and so one record. */
type Codec = [luma: number, chroma: number, recordRows: number];

interface Tier {
  /** It serves formats that are no wider and no faster than this. */
  width: number;
  rateHz: number;
  lumaTargetDb: number;
  usual: Codec;
  /** Gives luma more of the same bandwidth, for a picture of fine texture. */
  detailed?: Codec;
  /** Gives chroma more. */
  colourful?: Codec;
  /** For flash that takes up to 28 cycles a word, where the others allow 23. */
  light: Codec;
}

const TIERS: Tier[] = [
  {
    width: 960,
    rateHz: 30,
    lumaTargetDb: 48,
    usual: [CODING_PLAIN, CODING_CELL_11, 1],
    colourful: [CODING_SUM, CODING_SUM, 1],
    light: [CODING_SUM, CODING_SUM, 1],
  },
  {
    width: 960,
    rateHz: 50,
    lumaTargetDb: 38,
    usual: [CODING_CELL_12, CODING_CELL_8, 1],
    detailed: [CODING_SUM, CODING_PAIR_10, 2],
    light: [CODING_CELL_12, CODING_PAIR_10, 2],
  },
  {
    width: 960,
    rateHz: 100,
    lumaTargetDb: 32,
    usual: [CODING_CELL_9, CODING_PAIR_10, 4],
    detailed: [CODING_CELL_10, CODING_PAIR_10, 12],
    colourful: [CODING_CELL_8, CODING_PAIR_10, 3],
    light: [CODING_CELL_8, CODING_PAIR_10, 8],
  },
  {
    width: 1280,
    rateHz: 50,
    lumaTargetDb: 32,
    // Flash has room for more chroma, but core 0 would not have time for it beside audio and the boxes.
    usual: [CODING_CELL_10, CODING_PAIR_10, 3],
    light: [CODING_CELL_8, CODING_PAIR_10, 3],
  },
  {
    width: 1280,
    rateHz: 60,
    lumaTargetDb: 32,
    usual: [CODING_CELL_9, CODING_PAIR_10, 4],
    detailed: [CODING_CELL_10, CODING_PAIR_10, 12],
    light: [CODING_CELL_8, CODING_PAIR_10, 8],
  },
  {
    width: 1920,
    rateHz: 25,
    lumaTargetDb: 32,
    usual: [CODING_CELL_9, CODING_PAIR_10, 3],
    detailed: [CODING_CELL_10, CODING_PAIR_10, 5],
    light: [CODING_CELL_8, CODING_PAIR_10, 5],
  },
  {
    width: 1920,
    rateHz: 30,
    lumaTargetDb: 32,
    usual: [CODING_CELL_8, CODING_PAIR_10, 4],
    light: [CODING_PAIR_10, CODING_PAIR_10, 3],
  },
];

/** The richest tier that a format has time for, if there is one. */
export function tierOf(format: Format): Tier | undefined {
  return TIERS.find(({ width, rateHz }) => format.width <= width && frameRateHz(format) <= rateHz);
}

const CHROMA_ALLOWANCE_DB = 3;
/** With luma this far above its target, a detailed codec is not worth the time to try. */
const COMFORTABLE_DB = 4;
/** Chroma that more rows than this share shows as blocks, so such a codec is tried only if luma misses its target. */
const SMOOTH_ROWS = 5;

export interface Encoded {
  luma: EncodedPlane;
  /** It has a row for each record, but `decoded` has every row of the picture. */
  chroma: EncodedPlane;
  recordRows: number;
  /** The rows of each record, in the order in which they are sent. */
  records: number[][];
  lumaPsnrDb: number;
  chromaPsnrDb: number;
}

function remembered<T>(known: Map<string, T>, key: number[], make: () => T): T {
  const value = known.get(key.join()) ?? make();
  known.set(key.join(), value);
  return value;
}

/** Encodes the planes of one raster, whose first row is `top`. A plane that two codecs have in common is coded once. */
export class Encoder {
  private readonly lumas = new Map<string, EncodedPlane>();
  private readonly chromas = new Map<string, EncodedPlane>();

  constructor(
    readonly planes: Planes,
    private readonly top: number,
  ) {}

  /** Takes a codec that meets the luma target, and then the one whose weaker plane stands highest above its target. */
  encode({ lumaTargetDb, usual, detailed, colourful, light }: Tier, fields: number, isLight: boolean): Encoded {
    const first = this.encodeWith(isLight ? light : usual, fields);
    const weakerDb = (encoded: Encoded): number =>
      Math.min(encoded.lumaPsnrDb, encoded.chromaPsnrDb + CHROMA_ALLOWANCE_DB);
    const meetsLuma = (encoded: Encoded): boolean => encoded.lumaPsnrDb >= lumaTargetDb;
    const wantsLuma = !meetsLuma(first) || weakerDb(first) === first.lumaPsnrDb;
    const other = wantsLuma ? detailed : colourful;
    if (isLight || !other) return first;
    const marginDb = wantsLuma && other[2] <= SMOOTH_ROWS ? COMFORTABLE_DB : 0;
    if (weakerDb(first) >= lumaTargetDb + marginDb) return first;
    const second = this.encodeWith(other, fields);
    if (meetsLuma(first) !== meetsLuma(second)) return meetsLuma(first) ? first : second;
    return weakerDb(second) > weakerDb(first) ? second : first;
  }

  private records(fields: number, recordRows: number): number[][] {
    const { codes, width } = this.planes.luma;
    const all = Array.from({ length: codes.length / width }, (_, row) => row);
    const records: number[][] = [];
    for (let field = 0; field < fields; field++) {
      const rows = all.filter((row) => (this.top + row) % fields === field);
      for (let at = 0; at < rows.length; at += recordRows) records.push(rows.slice(at, at + recordRows));
    }
    return records;
  }

  private encodeChroma(coding: number, groups: number[][]): EncodedPlane {
    const encoded = encodePlane(mergeRows(this.planes.chroma, groups), coding);
    return { ...encoded, decoded: spreadRows(this.planes.chroma, encoded.decoded, groups) };
  }

  private encodeWith([lumaCoding, chromaCoding, recordRows]: Codec, fields: number): Encoded {
    const { planes } = this;
    const records = this.records(fields, recordRows);
    const luma = remembered(this.lumas, [lumaCoding], () => encodePlane(planes.luma, lumaCoding));
    // Rows that share nothing are coded alike in either scan, and differ only in their order.
    const codedFields = recordRows === 1 ? 1 : fields;
    const coded = remembered(this.chromas, [chromaCoding, recordRows, codedFields], () =>
      this.encodeChroma(chromaCoding, this.records(codedFields, recordRows)),
    );
    const chroma = recordRows === 1 ? { ...coded, rows: records.map(([row]) => coded.rows[row]) } : coded;
    const lumaPsnrDb = psnrDb(planes.luma, luma.decoded);
    return { luma, chroma, recordRows, records, lumaPsnrDb, chromaPsnrDb: psnrDb(planes.chroma, chroma.decoded) };
  }
}
