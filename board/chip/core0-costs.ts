// What core 0's interrupts cost, in system cycles on the virtual board, rounded up. The control firmware adds these up
// to decide what it has time for (rules/core0-budget.ts). `npm run bench -- costs` fails if a measurement is higher.
import { type Format, frameRateHz } from '../signal/formats.ts';

/** Of the interrupt that prepares each batch of lines. A group is four audio channels. */
export const BATCH_COSTS = {
  AUDIO_299M_BATCH: 1000,
  AUDIO_299M_GROUP_SAMPLE: 460,
  AUDIO_272M_BATCH: 2100,
  AUDIO_272M_GROUP: 1360,
  AUDIO_272M_GROUP_SAMPLE: 195,
  /** For each different tone, and for each of its samples. */
  TONE: 110,
  TONE_SAMPLE: 48,
  /** On the hdmi board: copying two channels for S/PDIF, and each sample of them. */
  SPDIF_BATCH: 70,
  SPDIF_SAMPLE: 20,
  /** What EDH adds to the costs of 272M. */
  EDH_BATCH: 2900,
  EDH_GROUP: 480,
  EDH_GROUP_SAMPLE: 165,
  /** In field blanking: a group's audio control packet, and the EDH packet. */
  CONTROL_PACKET: 250,
  EDH_PACKET: 3500,
  /** For each word of a listed packet in line blanking, and what EDH adds to that. */
  PACKET_WORD: 10,
  EDH_PACKET_WORD: 16,
  /** Not cycles: each listed packet costs as much as this many more words. */
  PACKET_EXTRA_WORDS: 20,
} as const;

/**
 * Core 0's share of decoding a picture, with the dearest coding of each format: in the worst batch, and averaged over a
 * frame's batches. The first row that is wide and fast enough applies.
 */
const PICTURE_COSTS = [
  { width: 960, rateHz: 100, pictureBatch: 6100, pictureMeanBatch: 5250 },
  { width: 1280, rateHz: 50, pictureBatch: 8000, pictureMeanBatch: 7200 },
  { width: 1280, rateHz: 60, pictureBatch: 6400, pictureMeanBatch: 5500 },
  { width: 1920, rateHz: 25, pictureBatch: 10800, pictureMeanBatch: 9700 },
  { width: 1920, rateHz: 30, pictureBatch: 10200, pictureMeanBatch: 9300 },
];

/** Both are 0 in a format that can show no picture. */
export function pictureCosts(format: Format): { pictureBatch: number; pictureMeanBatch: number } {
  const row = PICTURE_COSTS.find(({ width, rateHz }) => format.width <= width && frameRateHz(format) <= rateHz);
  return { pictureBatch: row?.pictureBatch ?? 0, pictureMeanBatch: row?.pictureMeanBatch ?? 0 };
}

/** Of composing a frame's plan, for each line. */
export const COMPOSER_LINE = 33;

/**
 * What the composer adds for the time code's box, for all other boxes together, for each packet and for each data word.
 * Most of that goes to correcting CRCs, so there is a row for each kind of CRC.
 */
export const COMPOSER_COSTS = {
  NO_CRC: { timecodeBox: 31000, otherBoxes: 15000, packet: 800, dataWord: 20 },
  LINE_CRC: { timecodeBox: 68000, otherBoxes: 45000, packet: 1800, dataWord: 43 },
  LINE_CRC_LARGE_TEXT: { timecodeBox: 96000, otherBoxes: 63000, packet: 1800, dataWord: 43 },
  EDH_CRC: { timecodeBox: 95000, otherBoxes: 175000, packet: 4000, dataWord: 30 },
} as const;
