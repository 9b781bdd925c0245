// Which codings a frame rate can afford, in flash bandwidth and in cycles, and which of them suits a picture.
import { type Format, frameRateHz } from '../../../board/signal/formats.ts';
import * as layout from '../../../board/storage/picture-layout.ts';
import { type EncodedPlane, encodePlane } from './codings.ts';
import { mergeRows, type Planes, psnrDb } from './planes.ts';

export interface Codec {
  luma: number;
  chroma: number;
  /** Rows that share one row of chroma, and so one record. */
  recordRows: number;
}

interface Tier {
  lumaTargetDb: number;
  usual: Codec;
  /** Gives luma more of the same bandwidth, for a picture of fine texture. */
  detailed?: Codec;
}

const AT_25_HZ: Tier = {
  lumaTargetDb: 48,
  usual: { luma: layout.CODING_PLAIN, chroma: layout.CODING_SUM, recordRows: 1 },
};
const AT_50_HZ: Tier = {
  lumaTargetDb: 38,
  usual: { luma: layout.CODING_CELL_12, chroma: layout.CODING_CELL_10, recordRows: 1 },
  detailed: { luma: layout.CODING_SUM, chroma: layout.CODING_PAIR_10, recordRows: 2 },
};
const AT_100_HZ: Tier = {
  lumaTargetDb: 32,
  usual: { luma: layout.CODING_CELL_9, chroma: layout.CODING_PAIR_10, recordRows: 3 },
  detailed: { luma: layout.CODING_CELL_10, chroma: layout.CODING_PAIR_10, recordRows: 5 },
};
/** The 27 MHz formats run the chip, and with it the flash, at a lower clock. */
const SD: Tier = { ...AT_25_HZ, usual: { ...AT_25_HZ.usual, chroma: layout.CODING_CELL_12 } };

function tierOf(format: Format): Tier {
  if (format.family === 'sd') return SD;
  if (frameRateHz(format) > 50) return AT_100_HZ;
  return frameRateHz(format) > 25 ? AT_50_HZ : AT_25_HZ;
}

const CHROMA_ALLOWANCE_DB = 3;
/** With luma this far above its target, the other codec is not worth the time to try. */
const COMFORTABLE_DB = 4;

export interface Encoded {
  luma: EncodedPlane;
  chroma: EncodedPlane;
  recordRows: number;
  lumaPsnrDb: number;
  chromaPsnrDb: number;
}

function encodeWith(planes: Planes, codec: Codec): Encoded {
  const { recordRows } = codec;
  const luma = encodePlane(planes.luma, codec.luma);
  const chroma = encodePlane(mergeRows(planes.chroma, recordRows), codec.chroma);
  const lumaPsnrDb = psnrDb(planes.luma, luma.decoded, 1);
  return { luma, chroma, recordRows, lumaPsnrDb, chromaPsnrDb: psnrDb(planes.chroma, chroma.decoded, recordRows) };
}

/** Encodes with the codec whose weaker plane stands highest above its target. */
export function encode(planes: Planes, format: Format): Encoded {
  const { lumaTargetDb, usual, detailed } = tierOf(format);
  const weakerDb = (encoded: Encoded): number =>
    Math.min(encoded.lumaPsnrDb, encoded.chromaPsnrDb + CHROMA_ALLOWANCE_DB);
  const first = encodeWith(planes, usual);
  const lumaIsWeaker = weakerDb(first) === first.lumaPsnrDb;
  if (!detailed || !lumaIsWeaker || first.lumaPsnrDb >= lumaTargetDb + COMFORTABLE_DB) return first;
  const second = encodeWith(planes, detailed);
  return weakerDb(second) > weakerDb(first) ? second : first;
}
