// Floating-point samples, which TIFF allows. The file does not say where white is; by custom it is 1.
import { InputError } from '../../common/errors.ts';
import { warn } from '../../common/terminal.ts';

/** Past this, white is probably not 1. */
const HIGHEST = 2;

/** `samples` from 0 to 1, as 16-bit values. */
export function floatsToWords(path: string, samples: Float32Array): Uint16Array {
  const words = new Uint16Array(samples.length);
  let highest = 0;
  for (let at = 0; at < samples.length; at++) {
    if (samples[at] > highest) highest = samples[at];
    words[at] = Math.round(0xffff * Math.min(1, Math.max(0, samples[at])));
  }
  if (highest > HIGHEST) {
    throw new InputError(
      `${path} has floating-point samples up to ${Number(highest.toPrecision(4))}, so white is not known; ` +
        'scale them to run from 0 to 1, or save the picture with 8 or 16 bits',
    );
  }
  warn(
    `${path} has floating-point samples; they were taken as gamma-corrected, and clipped to black at 0 and white at 1`,
  );
  return words;
}
