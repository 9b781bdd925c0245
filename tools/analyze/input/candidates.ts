// The channels of a logic capture that could be the clock or a bus, by their names and by what they do.

import {
  type Channel,
  carrySame,
  edgeTimesS,
  type LogicChannel,
  sameWire,
  type Wire,
  withoutRange,
} from '../../capture/index.ts';

export interface Bus {
  label: string;
  /** Least significant first. */
  wires: Wire[];
}

export const BUS_WIDTHS = [8, 10, 16, 20];
const CLOCK_NAME = /clk|clock|^llc$|^ck$/;
/** The other leg of a pair. */
const COMPLEMENT_NAME = /(?:clk|clock)[ _]?[bn-]$/;
const CHROMA_NAME = /(?:^|[ _])(?:c|cbcr|uv|chroma)(?:[ _]|$)/;
/** With more candidates than this, copies of one signal are not looked for. */
const MOST_COMPARED = 64;

/** Without its scope or its range. */
function leafName({ name }: Channel): string {
  return withoutRange(name)
    .replace(/^.*[./|]/, '')
    .toLowerCase();
}

function activity(wire: Wire): number {
  return edgeTimesS(wire, 'rising').length;
}

function withoutCopies<T extends Bus>(buses: T[]): T[] {
  const kept: T[] = [];
  for (const bus of buses) {
    const isCopy = ({ wires }: Bus): boolean => carrySame(wires, bus.wires);
    if (kept.length >= MOST_COMPARED || !kept.some(isCopy)) kept.push(bus);
  }
  return kept;
}

function busOf(channels: LogicChannel[]): Bus {
  const label = channels.length > 1 ? `${channels[0].name}..${channels.at(-1)?.name}` : channels[0].name;
  return { label, wires: channels.flatMap((channel) => channel.wires) };
}

export function findClocks(channels: Channel[]): Bus[] {
  const single = channels.filter(
    (channel): channel is LogicChannel => channel.kind === 'logic' && channel.wires.length === 1,
  );
  const named = single.filter((channel) => CLOCK_NAME.test(leafName(channel)));
  const trueLegs = named.filter((channel) => !COMPLEMENT_NAME.test(leafName(channel)));
  if (named.length > 0)
    return withoutCopies((trueLegs.length > 0 ? trueLegs : named).map((channel) => busOf([channel])));
  if (single.length <= 8 || single[0].synchronous) return [];
  // Data changes at most once a clock, so a clock has at least twice the edges of any data wire.
  const edges = single.map((channel) => activity(channel.wires[0]));
  const most = edges.reduce((a, b) => Math.max(a, b));
  const busiest = single.filter((_, index) => edges[index] > 0.6 * most);
  // Two are the legs of a pair. If the first is the wrong one, the analysis names that mistake.
  return busiest.length === 1 || busiest.length === 2 ? [busOf([busiest[0]])] : [];
}

/** Leaves out clocks that are too slow for the data: a data wire rises at most once in two clocks. */
export function clocksAbleToCarry(clocks: Bus[], data: Wire[]): Bus[] {
  if (clocks.length === 0) return [];
  const needed = Math.max(1, 1.5 * Math.max(...data.map(activity)));
  return clocks.filter(({ wires }) => activity(wires[0]) >= needed);
}

/** An analyser's own numbering, such as D0 to D15, runs on past the wires that were connected. */
function connectedPart(family: LogicChannel[]): LogicChannel[] {
  if (family.length <= 10) return family;
  const used = family.findLastIndex((channel) => activity(channel.wires[0]) > 0) + 1;
  return family.slice(0, used <= 8 ? 8 : used < 16 ? 10 : used < 20 ? 16 : 20);
}

/** Vectors, and families of single wires such as D0 to D9, that are as wide as a bus. */
export function findBuses(channels: Channel[], clock: Wire | undefined): (Bus & { isChroma: boolean })[] {
  const logic = channels.filter((channel) => channel.kind === 'logic');
  const vectors = new Set(logic.filter(({ wires }) => wires.length > 1).map(({ name }) => withoutRange(name)));
  const families = new Map<string, { stem: string; members: LogicChannel[] }>();
  for (const channel of logic) {
    const isSingle = channel.wires.length === 1;
    if (isSingle && clock && sameWire(channel.wires[0], clock)) continue;
    if (isSingle && vectors.has(channel.name.replace(/\[\d+\]$/, ''))) continue;
    const numbered = isSingle ? /^(.*?)[ _[]?(\d+)\]?$/.exec(leafName(channel)) : null;
    const key = numbered ? channel.name.replace(/\d+\]?$/, '') : channel.name;
    const family = families.get(key) ?? { stem: numbered?.[1] ?? leafName(channel), members: [] };
    families.set(key, family);
    family.members.push(channel);
  }
  const number = (channel: Channel): number => Number(/(\d+)\]?$/.exec(channel.name)?.[1]);
  const buses = [...families.values()].map(({ stem, members }) => ({
    isChroma: CHROMA_NAME.test(stem),
    ...busOf(connectedPart(members.sort((a, b) => number(a) - number(b)))),
  }));
  return withoutCopies(buses.filter(({ wires }) => BUS_WIDTHS.includes(wires.length)));
}
