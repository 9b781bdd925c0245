import { InputError } from '../common/errors.ts';
import { printable } from '../common/terminal.ts';
import { carrySame } from './copies.ts';
import type { AnalogChannel, Channel, Wire } from './types.ts';
import { splitHeading } from './units.ts';

const NAMES_LISTED = 40;
/** `[9:0]`, or `[9..0]` as Quartus writes it. */
const RANGE = / ?\[(\d+)(?::|\.\.)(\d+)\]$/;

/** The time of one value of a channel, whichever way the channel keeps time. */
export function sampleTimeS(channel: AnalogChannel, sample: number): number {
  if (channel.timesS) return channel.timesS[sample];
  const segment = channel.segments?.findLast(({ firstSample }) => firstSample <= sample);
  const offset = sample - (segment?.firstSample ?? 0);
  return (segment ?? channel).startS + (channel.envelope ? offset >> 1 : offset) * (channel.intervalS ?? 0);
}

export function withoutRange(name: string): string {
  return name.replace(RANGE, '');
}

/** `CH1`, `C1`, `Channel 1` and `1` are one input under different makers' names. */
function inputName(name: string): string {
  return name.toLowerCase().replace(/^(?:channel|chan|ch|c)[ _]?(?=\d+$)|^channel (?=[a-h]$)/, '');
}

/** Whether a name is the last part or parts of a path such as `top.dut.clk`, `top/dut/data[9:0]` or `dut:u0|clk`. */
function endsIn(path: string, name: string): boolean {
  const forms = [path, withoutRange(path)];
  return forms.some((form) => form === name || [...'./|'].some((separator) => form.endsWith(separator + name)));
}

function matching(channels: Channel[], name: string): Channel[] {
  const rules: ((candidate: string) => boolean)[] = [
    (candidate) => candidate === name,
    (candidate) => endsIn(candidate, name),
    (candidate) => endsIn(candidate.toLowerCase(), name.toLowerCase()),
    (candidate) => inputName(candidate) === inputName(splitHeading(name).name),
  ];
  return rules.map((rule) => channels.filter((channel) => rule(channel.name))).find((found) => found.length) ?? [];
}

export function listed(channels: { name: string }[]): string {
  const names = channels.slice(0, NAMES_LISTED).map((channel) => channel.name);
  return printable(names.join(', ')) + (channels.length > NAMES_LISTED ? ', ...' : '');
}

function isAlias(a: Channel, b: Channel): boolean {
  return a.kind === 'logic' && b.kind === 'logic' && carrySame(a.wires, b.wires);
}

/** The channel that a user means. Case, a scope or path, a vector's range and the prefix of `CH1` may be left out. */
export function findChannel(channels: Channel[], name: string): Channel {
  const [first, ...others] = matching(channels, name.trim());
  if (!first) throw new InputError(`no channel is named "${printable(name)}"; there are: ${listed(channels)}`);
  if (others.every((other) => isAlias(first, other))) return first;
  throw new InputError(`"${printable(name)}" could be any of: ${listed([first, ...others])}`);
}

/** The wires that a user means, least significant first: a logic channel, or part of a vector as `d[3]` or `d[9:2]`. */
export function findWires(channels: Channel[], name: string): Wire[] {
  const part = matching(channels, name).length ? null : /^(.+)\[(\d+)(?:(?::|\.\.)(\d+))?\]$/.exec(name);
  const channel = findChannel(channels, part ? part[1] : name);
  if (channel.kind !== 'logic') throw new InputError(`${printable(channel.name)} is analogue, not logic`);
  if (!part) return channel.wires;
  const [, left = channel.wires.length - 1, right = 0] = RANGE.exec(channel.name)?.map(Number) ?? [];
  const [high, low] = [part[2], part[3] ?? part[2]].map((index) => (Number(index) - right) * (left < right ? -1 : 1));
  if (Math.min(high, low) < 0 || Math.max(high, low) >= channel.wires.length) {
    throw new InputError(`${printable(name)} is outside ${printable(channel.name)}`);
  }
  return high >= low ? channel.wires.slice(low, high + 1) : channel.wires.slice(high, low + 1).reverse();
}
