export { decodeText } from '../common/text.ts';
export { findChannel, findWires, sampleTimeS } from './channels.ts';
export { type Edge, edgeTimesS, latchWords } from './latch.ts';
export { isCapture, readCapture } from './read.ts';
export type * from './types.ts';
