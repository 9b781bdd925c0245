// Which channels of a logic capture are the clock and the data: as the user says, or else from their names.

import { type Channel, findWires, listed, sameWire, type Wire } from '../../capture/index.ts';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';
import { BUS_WIDTHS, type Bus, clocksAbleToCarry, findBuses, findClocks } from './candidates.ts';

/** For `clock`, when the analyser was clocked by the bus and so took one sample for each word. */
export const NO_CLOCK = 'none';

/** Names are separated by commas, least significant first. `D0..D9` is a run, and `bus[9:2]` part of a vector. */
export interface MapRequest {
  clock?: string;
  data?: string;
  chroma?: string;
}

export interface ChannelMap {
  clock: Wire | null;
  /** Eight wires or ten. */
  data: Wire[];
  chroma: Wire[] | null;
  description: string;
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

function cannotTell(what: string, flag: string, choices: Bus[], channels: Channel[]): InputError {
  const list =
    choices.length > 1
      ? `It could be: ${listed(choices.map(({ label }) => ({ name: label })))}`
      : `The channels are: ${listed(channels)}`;
  return new InputError(`cannot tell ${what}; give ${flag}. ${list}`);
}

/** The data, and the chroma if there is any. A choice between buses is the user's, since it decides the verdict. */
function chooseBuses(channels: Channel[], request: MapRequest, clock: Wire | undefined): [Bus, Bus | undefined] {
  const named = request.chroma === undefined ? undefined : namedBus(channels, request.chroma);
  if (request.data !== undefined) return [namedBus(channels, request.data), named];
  const buses = findBuses(channels, clock).filter(({ wires }) => !named || !sameWire(wires[0], named.wires[0]));
  const [data, ...others] = buses.filter((bus) => !bus.isChroma);
  const chromas = buses.filter((bus) => bus.isChroma);
  if (!data || others.length > 0 || (!named && chromas.some(({ wires }) => wires.length !== data.wires.length)))
    throw cannotTell(
      'which channels are the data',
      buses.length > 1 ? '--data' : '--data, such as --data D0..D9',
      buses,
      channels,
    );
  if (!named && chromas.length > 1) throw cannotTell('which channels are C', '--chroma', chromas, channels);
  return [data, named ?? chromas[0]];
}

function namedClock(channels: Channel[], name: string): Bus | null {
  if (name === NO_CLOCK) return null;
  const clock = namedBus(channels, name);
  if (clock.wires.length === 1) return clock;
  throw new InputError(`the clock is one wire, and ${printable(clock.label)} is ${clock.wires.length}`);
}

function chooseClock(channels: Channel[], candidates: Bus[], data: Wire[]): Bus | null {
  const others = candidates.filter(({ wires }) => !data.some((wire) => sameWire(wire, wires[0])));
  const able = clocksAbleToCarry(others, data);
  // An FPGA's analyser takes one sample in each clock, and has no wire for it.
  if (able.length === 0 && channels.some((channel) => channel.kind === 'logic' && channel.synchronous)) return null;
  const choices = able.length > 0 ? able : others;
  if (choices.length === 1) return choices[0];
  throw cannotTell(
    'which channel is the clock',
    `--clock NAME, or --clock ${NO_CLOCK} if each sample is a word`,
    choices,
    channels,
  );
}

function refuseGuessedRadix(channels: Channel[], wires: Wire[]): void {
  for (const channel of channels) {
    if (channel.kind === 'logic' && channel.radixChoices && channel.wires.some((wire) => wires.includes(wire))) {
      const choices = channel.radixChoices.join(' or ');
      throw new InputError(`the file does not state the radix of ${printable(channel.name)}; give --radix ${choices}`);
    }
  }
}

export function mapChannels(channels: Channel[], request: MapRequest): ChannelMap {
  if (!channels.some((channel) => channel.kind === 'logic'))
    throw new InputError('the capture has no logic channels; `linecast scope` checks analogue ones');
  const named = request.clock === undefined ? undefined : namedClock(channels, request.clock);
  const candidates = named === undefined ? findClocks(channels) : [];
  const [data, chroma] = chooseBuses(channels, request, (named ?? candidates[0])?.wires[0]);
  const wires = [...(chroma?.wires ?? []), ...data.wires];
  refuseGuessedRadix(channels, wires);
  if (
    !BUS_WIDTHS.includes(wires.length) ||
    (chroma && chroma.wires.length !== data.wires.length) ||
    data.wires.length < 8
  ) {
    const given = chroma ? `${data.wires.length} of Y and ${chroma.wires.length} of C` : data.wires.length;
    throw new InputError(`the bus has 10 wires, or its top 8, and as many again for C; the map gives ${given}`);
  }
  const clock = named === undefined ? chooseClock(channels, candidates, wires) : named;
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
