// Reads a transmitter's own pads. Its sampler starts from the frame trigger, so a line's serial gives its number.
import { videoFormat } from '../../analyze/receiver/formats.ts';
import type { ReceiverOptions } from '../../analyze/receiver/index.ts';
import { hasPreamble } from '../../analyze/receiver/timing-code.ts';
import { checkLineNumber, countSourceFrames, joinsOf, joinWords } from './assemble.ts';
import { range, type SampledLine, Sampler } from './sampler.ts';
import type { CapturedFrame, CapturedLine, CaptureOptions } from './types.ts';

/** At this clock a word lasts two cycles, and a pad's delay can put the edge of the data on either sample. */
const TWO_CYCLE_HZ = 74_250_000;

function receiverOptionsOf(sampler: Sampler): ReceiverOptions {
  const { name, family } = videoFormat(sampler.fields.get('format') ?? '');
  return {
    format: name,
    busBits: sampler.number('planes') === 1 ? 10 : 20,
    clockHz: sampler.number('clock'),
    white: family === 'gost' && sampler.number('white') === 960 ? 960 : 940,
  };
}

function opensWithPreamble({ words }: SampledLine): boolean {
  return hasPreamble(words, 0, { trsWords: 4, ones: 0x3ff }) || hasPreamble(words, 0, { trsWords: 8, ones: 0x3ff });
}

/** If the timing references read wrong, the other cycle of the word is tried, and kept if it reads them all right. */
async function takeLines(
  first: Sampler,
  lines: number[],
  options: CaptureOptions,
): Promise<{ taken: SampledLine[]; retries: number }> {
  const request = { period: first.number('lines'), lines };
  const taken = await first.take(request, options);
  if (taken.every(opensWithPreamble) || first.number('clock') < TWO_CYCLE_HZ) return { taken, retries: first.retries };
  const phase = first.number('phase');
  const second = await Sampler.start(first.link, 1 - phase);
  const retaken = await second.take(request, options);
  const retries = first.retries + second.retries;
  if (retaken.every(opensWithPreamble)) return { taken: retaken, retries };
  await Sampler.start(first.link, phase);
  return { taken, retries };
}

export async function padFrame(sampler: Sampler, options: CaptureOptions): Promise<CapturedFrame> {
  const { taken, retries } = await takeLines(sampler, range(0, sampler.number('lines')), options);
  return {
    words: joinWords(taken),
    receiverOptions: { ...receiverOptionsOf(sampler), assembled: [joinsOf(taken)] },
    sourceFrames: countSourceFrames(taken),
    retries,
    notes: [],
  };
}

export async function padLine(sampler: Sampler, line: number, options: CaptureOptions): Promise<CapturedLine> {
  checkLineNumber(line, sampler.number('lines'));
  const { taken } = await takeLines(sampler, [line - 1], options);
  return { words: taken[0].words, receiverOptions: receiverOptionsOf(sampler) };
}
