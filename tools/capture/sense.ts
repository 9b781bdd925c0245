// Readings that no instrument gives. They come from a unit that was misread, or a header that does not suit its samples.
import { sampleTimeS } from './channels.ts';
import { quoted } from './limits.ts';
import type { Channel } from './types.ts';

/** Sampling oscilloscopes come down to tens of femtoseconds, and data loggers go up to a day. */
const INTERVALS_S = [1e-14, 1e5];
/** Times counted from 1970 are below this. */
const LATEST_S = 1e10;
/** In volts or amperes. The lower end is far below a simulator's rounding. */
const PEAKS = [1e-25, 1e6];

function isOutside(value: number, [low, high]: number[]): boolean {
  return value > 0 && (value < low || value > high);
}

function peakOf(values: Float32Array): number {
  let peak = 0;
  for (let sample = 0; sample < values.length; sample++)
    if (Math.abs(values[sample]) > peak) peak = Math.abs(values[sample]);
  return peak;
}

function meanIntervalS(channel: Channel): number {
  if (channel.intervalS !== null || channel.kind === 'logic' || channel.held) return channel.intervalS ?? 0;
  const steps = (channel.segments?.[0].samples ?? channel.values.length) - 1;
  return (sampleTimeS(channel, steps) - sampleTimeS(channel, 0)) / steps;
}

/** Says what makes no physical sense in a channel, if anything does. */
export function whyImplausible(channel: Channel): string | undefined {
  const say = (what: string, value: number, unit: string, advice: string): string =>
    `${quoted(channel.name)} ${what} ${Number(value.toPrecision(3)).toExponential()} ${unit}, which makes no physical sense; ${advice}`;
  const intervalS = meanIntervalS(channel);
  if (isOutside(intervalS, INTERVALS_S))
    return say('has a sample every', intervalS, 's', 'check the unit of time, or give --interval');
  if (Math.abs(channel.startS) > LATEST_S) return say('starts at', channel.startS, 's', 'check the unit of time');
  if (channel.kind === 'logic' || (channel.unit !== 'V' && channel.unit !== 'A')) return undefined;
  const peak = peakOf(channel.values);
  return isOutside(peak, PEAKS)
    ? say('peaks at', peak, channel.unit, 'check its unit, or save it again as CSV')
    : undefined;
}
