import type { KeptAudio, MonitorData } from '../model.ts';
import { Frame } from './frame.ts';
import { unpackBytes } from './unpack.ts';

const FULL_SCALE = 2 ** 23;

export interface Channel extends KeptAudio {
  /** Full scale is 1. */
  signal: Float32Array;
}

/** One capture, unpacked. A report has one, and the live panel its latest few. */
export interface Recording {
  data: MonitorData;
  frames: Frame[];
  channels: Channel[];
}

async function loadChannel(kept: KeptAudio): Promise<Channel> {
  const samples = new Int32Array(await unpackBytes(kept.excerpt));
  return { ...kept, signal: Float32Array.from(samples, (sample) => sample / FULL_SCALE) };
}

export async function loadRecording(data: MonitorData): Promise<Recording> {
  const frames = await Promise.all(data.frames.map(Frame.load));
  return { data, frames, channels: await Promise.all(data.audio.map(loadChannel)) };
}
