export { decodeText } from '../common/text.ts';
export { findChannel, findWires, listed, sampleTimeS, withoutRange } from './channels.ts';
export { carrySame, sameWire } from './copies.ts';
export { type Edge, edgeTimesS, latchWords } from './latch.ts';
export { RADIXES } from './radix.ts';
export { isCapture, readCapture } from './read.ts';
export { whyImplausible } from './sense.ts';
export type * from './types.ts';
