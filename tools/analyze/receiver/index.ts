export { framesPerSecond, VIDEO_FORMATS, videoFormat } from './formats.ts';
export { GAMUT_BITS, GAMUT_PRESETS, gamutMask } from './picture/gamut.ts';
export { pictureToRgb } from './picture/picture.ts';
export { analyzeWords, Receiver } from './receiver.ts';
export { summarise } from './summary.ts';
export type * from './types.ts';
export type { WordData } from './word-bytes.ts';
