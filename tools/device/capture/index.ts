// Reads the bus at a board's pins: a transmitter's own, or someone else's if the board has the capture role.
import type { ConsoleLink } from '../link.ts';
import { busFrame, busLine, isLocked } from './bus.ts';
import { padFrame, padLine } from './pads.ts';
import { Sampler } from './sampler.ts';
import type { CapturedFrame, CapturedLine, CaptureOptions } from './types.ts';

export { type CapturedFrame, type CaptureOptions, NoCapture } from './types.ts';

/** Undefined for the capture role. */
async function padSampler(link: ConsoleLink, { signal }: CaptureOptions): Promise<Sampler | undefined> {
  signal?.throwIfAborted();
  if (isLocked(link)) return undefined;
  const sampler = await Sampler.start(link);
  return sampler.fields.get('role') === 'capture' ? undefined : sampler;
}

/** One whole frame, from the EAV of line 1. Its lines come from as many frames as USB makes necessary. */
export async function captureFrame(link: ConsoleLink, options: CaptureOptions = {}): Promise<CapturedFrame> {
  const sampler = await padSampler(link, options);
  return sampler ? padFrame(sampler, options) : busFrame(link, options);
}

/** One line, counted from 1, as it next goes by. */
export async function captureLine(
  link: ConsoleLink,
  line: number,
  options: CaptureOptions = {},
): Promise<CapturedLine> {
  const sampler = await padSampler(link, options);
  return sampler ? padLine(sampler, line, options) : busLine(link, line, options);
}
