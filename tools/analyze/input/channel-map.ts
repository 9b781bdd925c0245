// Which channels of a logic capture are the clock and the data: as the user says, or else from their names.

import { type Channel, edgeTimesS, findWires, type LogicChannel, type Wire } from '../../capture/index.ts';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';

/** For `clock`, when the analyser was clocked by the bus and so took one sample for each word. */
const NO_CLOCK = 'none';

/** Names are separated by commas, least significant first. `D0..D9` is a run, and `bus[9:2]` part of a vector. */
export interface MapRequest {
  clock?: string;
  data?: string;
  chroma?: string;
}

interface Bus {
  label: string;
  /** Least significant first. */
  wires: Wire[];
}

export interface ChannelMap {
  clock: Wire | null;
  /** Eight wires or ten. */
  data: Wire[];
  chroma: Wire[] | null;
  description: string;
}

const CLOCK_NAMES = [
  /^(?:clk|clock)[ _]?[ap+]?$/,
  /^(?:p|pix|pixel|vid|video)_?(?:clk|clock)$|^llc$|^ck$/,
  /clk|clock/,
];
const CHROMA_NAME = /(?:^|[ _])(?:c|cbcr|uv|chroma)(?:[ _]|$)/;
const DATA_NAME = /(?:^|[ _])(?:d|y|data|luma|video)(?:[ _]|$)/;
const BUS_WIDTHS = [8, 10, 16, 20];
const NAMES_LISTED = 40;

/** Without its scope or its range. */
function leafName({ name }: Channel): string {
  return name
    .replace(/ ?\[\d+:\d+\]$/, '')
    .replace(/^.*[./]/, '')
    .toLowerCase();
}

function sameWire(a: Wire, b: Wire): boolean {
  return a.bank === b.bank && a.bit === b.bit;
}

function activity(wire: Wire): number {
  return edgeTimesS(wire, 'rising').length;
}

function expandRun(name: string): string[] {
  const run = /^(.*?)(\d+)(\]?) ?(?:\.\.|-) ?(?:\1)?(\d+)\3$/.exec(name);
  if (!run) return [name];
  const [, prefix, first, suffix, last] = run;
  const count = Math.abs(Number(last) - Number(first)) + 1;
  if (count > Math.max(...BUS_WIDTHS)) throw new InputError(`${printable(name)} names more wires than a bus has`);
  const step = Math.sign(Number(last) - Number(first));
  const digits = Math.min(first.length, last.length);
  return Array.from(
    { length: count },
    (_, index) => prefix + String(Number(first) + step * index).padStart(digits, '0') + suffix,
  );
}

function namedBus(channels: Channel[], list: string): Bus {
  const isChannel = (name: string): boolean => channels.some((channel) => channel.name === name);
  const parts = isChannel(list) ? [list] : list.split(',').map((name) => name.trim());
  const names = parts.flatMap((name) => (isChannel(name) ? name : expandRun(name)));
  return { label: list, wires: names.flatMap((name) => findWires(channels, name)) };
}

function busOf(channels: LogicChannel[]): Bus {
  const label = channels.length > 1 ? `${channels[0].name}..${channels.at(-1)?.name}` : channels[0].name;
  return { label, wires: channels.flatMap((channel) => channel.wires) };
}

function guessClock(channels: LogicChannel[]): LogicChannel | undefined {
  const single = channels.filter((channel) => channel.wires.length === 1);
  for (const pattern of CLOCK_NAMES) {
    const named = single.find((channel) => pattern.test(leafName(channel)));
    if (named) return named;
  }
  // Data changes at most once a clock, so a clock has at least twice the edges of any data wire.
  const edges = single.map((channel) => activity(channel.wires[0]));
  const most = Math.max(...edges);
  const busiest = single.filter((_, index) => edges[index] > 0.6 * most);
  return single.length > 8 && busiest.length <= 2 ? busiest[0] : undefined;
}

/** An analyser's own numbering, such as D0 to D15, runs on past the wires that were connected. */
function connectedPart(family: LogicChannel[]): LogicChannel[] {
  if (family.length <= 10) return family;
  const used = family.findLastIndex((channel) => activity(channel.wires[0]) > 0) + 1;
  return family.slice(0, used <= 8 ? 8 : used < 16 ? 10 : used < 20 ? 16 : 20);
}

/** Vectors, and families of single wires such as D0 to D9, that are as wide as a bus. Each comes with its bare name. */
function findBuses(channels: LogicChannel[], clock: Wire | null): (Bus & { stem: string })[] {
  const families = new Map<string, { stem: string; members: LogicChannel[] }>();
  for (const channel of channels) {
    if (clock && sameWire(channel.wires[0], clock)) continue;
    const numbered = channel.wires.length === 1 ? /^(.*?)[ _[]?(\d+)\]?$/.exec(leafName(channel)) : null;
    const key = numbered ? channel.name.replace(/\d+\]?$/, '') : channel.name;
    const family = families.get(key) ?? { stem: numbered?.[1] ?? leafName(channel), members: [] };
    families.set(key, family);
    family.members.push(channel);
  }
  const number = (channel: Channel): number => Number(/(\d+)\]?$/.exec(channel.name)?.[1]);
  const buses = [...families.values()]
    .map(({ stem, members }) => ({ stem, ...busOf(connectedPart(members.sort((a, b) => number(a) - number(b)))) }))
    .filter(({ wires }) => BUS_WIDTHS.includes(wires.length));
  // A simulator lists one signal again under each module that it passes through.
  return buses.filter((bus, index) => buses.findIndex((other) => sameWire(other.wires[0], bus.wires[0])) === index);
}

function only<T>(items: T[]): T | undefined {
  return items.length === 1 ? items[0] : undefined;
}

function cannotTell(what: string, flag: string, channels: Channel[]): InputError {
  const names = channels.slice(0, NAMES_LISTED).map((channel) => channel.name);
  const more = channels.length > NAMES_LISTED ? ', ...' : '';
  return new InputError(`cannot tell ${what}; give ${flag}. The channels are: ${printable(names.join(', '))}${more}`);
}

function chooseClock(channels: Channel[], logic: LogicChannel[], name: string | undefined): Bus | null {
  if (name === NO_CLOCK) return null;
  const guessed = name === undefined ? guessClock(logic) : undefined;
  const clock = name === undefined ? guessed && busOf([guessed]) : namedBus(channels, name);
  if (!clock)
    throw cannotTell(
      'which channel is the clock',
      `--clock NAME, or --clock ${NO_CLOCK} if each sample is a word`,
      channels,
    );
  if (clock.wires.length !== 1)
    throw new InputError(`the clock is one wire, and ${printable(clock.label)} is ${clock.wires.length}`);
  return clock;
}

export function mapChannels(channels: Channel[], request: MapRequest): ChannelMap {
  const logic = channels.filter((channel) => channel.kind === 'logic');
  if (logic.length === 0)
    throw new InputError('the capture has no logic channels; `linecast scope` checks analogue ones');
  const clock = chooseClock(channels, logic, request.clock);
  const buses = request.data === undefined ? findBuses(logic, clock?.wires[0] ?? null) : [];
  const others = buses.filter(({ stem }) => !CHROMA_NAME.test(stem));
  const data =
    request.data === undefined
      ? (only(others) ?? only(others.filter(({ stem }) => DATA_NAME.test(stem))))
      : namedBus(channels, request.data);
  if (!data) throw cannotTell('which channels are the data', '--data, such as --data D0..D9', channels);
  const chroma =
    request.chroma === undefined
      ? only(buses.filter(({ stem, wires }) => CHROMA_NAME.test(stem) && wires.length === data.wires.length))
      : namedBus(channels, request.chroma);

  const wires = [...(chroma?.wires ?? []), ...data.wires];
  if (
    !BUS_WIDTHS.includes(wires.length) ||
    (chroma && chroma.wires.length !== data.wires.length) ||
    data.wires.length < 8
  ) {
    const given = chroma ? `${data.wires.length} of Y and ${chroma.wires.length} of C` : data.wires.length;
    throw new InputError(`the bus has 10 wires, or its top 8, and as many again for C; the map gives ${given}`);
  }
  const all = [...(clock?.wires ?? []), ...wires];
  if (all.some((wire, index) => all.findIndex((other) => sameWire(wire, other)) !== index)) {
    throw new InputError('the channel map uses one wire twice');
  }
  const half = wires.length > 10 ? wires.length / 2 : 0;
  const split = half > 0 && !chroma ? ' (Y in the upper half)' : '';
  const parts = [
    `clock ${clock?.label ?? NO_CLOCK}`,
    `data ${data.label}${split}`,
    ...(chroma ? [`chroma ${chroma.label}`] : []),
  ];
  return {
    clock: clock?.wires[0] ?? null,
    data: wires.slice(half),
    chroma: half > 0 ? wires.slice(0, half) : null,
    description: parts.join(', '),
  };
}
