// From the flags of `linecast scope` to what the checkers take.

import { FORMATS, type Format, findFormat } from '../../board/signal/formats.ts';
import type { ReadOptions } from '../capture/index.ts';
import { InputError } from '../common/errors.ts';
import { printable } from '../common/terminal.ts';
import { COMPONENTS } from './analog/line.ts';
import type { AnalogSetup } from './analog/signal.ts';
import type { Instrument } from './core/instrument.ts';
import { Probes, scaled } from './core/probes.ts';
import { LOAD_OHMS } from './core/rules.ts';
import type { Trace } from './core/trace.ts';
import type { ParallelSetup } from './parallel/bus.ts';
import type { Probed } from './parallel/pair.ts';

export interface ScopeFlags {
  format?: string;
  clock?: string;
  data?: string[];
  at?: 'driver' | 'receiver';
  analog?: boolean;
  channels?: string;
  picture?: AnalogSetup['picture'];
  bandwidth?: number;
  timebasePpm?: number;
  gainPercent?: number;
  scale?: number;
  deskew?: number;
  jitterHighpass?: number;
  secondLoad?: number;
  secondCapture?: string[];
  sourceVolts?: number;
  sourceOhms?: number;
  driverCommonMode?: number;
  require?: string;
  interval?: number;
  encoding?: string;
  json?: boolean;
  report?: string;
}

export function formatOf({ format: name }: ScopeFlags): Format {
  const format = name === undefined ? undefined : findFormat(name);
  if (format) return format;
  const problem = name === undefined ? '--format is needed' : `unknown format "${printable(name)}"`;
  throw new InputError(`${problem}; the formats are ${FORMATS.map((known) => known.name).join(', ')}`);
}

export function readOptionsOf(flags: ScopeFlags): ReadOptions {
  return { intervalS: flags.interval, encoding: flags.encoding };
}

/** What the parallel and the analogue checker both take. */
function commonSetup(flags: ScopeFlags): { format: Format; instrument: Instrument; required?: string[] } {
  return {
    format: formatOf(flags),
    instrument: { bandwidthHz: flags.bandwidth, timebasePpm: flags.timebasePpm, gainPercent: flags.gainPercent },
    required: flags.require?.split(',').map((id) => id.trim()),
  };
}

function takeTraces(probes: Probes, names: string[], flags: ScopeFlags): Trace[] {
  return names.map((name) => scaled(probes.take(name), flags.scale ?? 1));
}

function takePair(probes: Probes, list: string, flags: ScopeFlags, delayS = 0): Probed {
  // A channel whose own name has a comma in it may stand alone.
  const names = probes.names().includes(list) ? [list] : list.split(',');
  const [a, b, ...extra] = takeTraces(probes, names, flags).map((trace) => ({
    ...trace,
    startS: trace.startS - delayS,
  }));
  if (extra.length)
    throw new InputError(`a pair has one name or two, not "${printable(list)}"; repeat --data for more pairs`);
  return b ? [a, b] : [a];
}

function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A flag that would be ignored is a misunderstanding, and is refused. */
function refuse(flags: ScopeFlags, keys: (keyof ScopeFlags)[], why: string): void {
  const given = keys.find((key) => flags[key] !== undefined);
  if (given) throw new InputError(`${flagName(given)} ${why}`);
}

function together(flags: ScopeFlags, a: keyof ScopeFlags, b: keyof ScopeFlags): void {
  if ((flags[a] === undefined) !== (flags[b] === undefined)) {
    throw new InputError(`${flagName(a)} and ${flagName(b)} go together`);
  }
}

export function parallelSetup(probes: Probes, flags: ScopeFlags): ParallelSetup {
  const { clock, secondLoad, secondCapture, sourceVolts, sourceOhms } = flags;
  if (clock === undefined) {
    throw new InputError(`--clock is needed; the channels are: ${printable(probes.names().join(', '))}`);
  }
  refuse(flags, ['channels', 'picture'], 'needs --analog');
  if (flags.at === 'receiver') refuse(flags, ['secondLoad'], 'applies at the driver, not with --at receiver');
  else refuse(flags, ['sourceVolts', 'sourceOhms', 'driverCommonMode'], 'needs --at receiver');
  together(flags, 'secondLoad', 'secondCapture');
  together(flags, 'sourceVolts', 'sourceOhms');
  if (secondLoad === LOAD_OHMS) throw new InputError(`--second-load must differ from the first, ${LOAD_OHMS} Ω`);
  const second = secondCapture && takePair(new Probes(secondCapture, readOptionsOf(flags)), clock, flags);
  return {
    ...commonSetup(flags),
    clock: takePair(probes, clock, flags),
    data: flags.data?.map((list) => takePair(probes, list, flags, flags.deskew)),
    at: flags.at,
    jitterHighPassHz: flags.jitterHighpass,
    secondLoad: second && secondLoad ? { ohms: secondLoad, clock: second } : undefined,
    source: sourceVolts && sourceOhms ? { volts: sourceVolts, ohms: sourceOhms } : undefined,
    driverCommonModeV: flags.driverCommonMode,
  };
}

/** Unless they are named, the components are the channels called Y, Pb and Pr, or else up to three in their order. */
export function analogSetup(probes: Probes, flags: ScopeFlags): AnalogSetup {
  const parallelOnly: (keyof ScopeFlags)[] = [
    'clock',
    'data',
    'at',
    'deskew',
    'jitterHighpass',
    'secondLoad',
    'secondCapture',
    'sourceVolts',
    'sourceOhms',
    'driverCommonMode',
  ];
  refuse(flags, parallelOnly, 'is for the parallel interface; with --analog, name the channels with --channels');
  const all = probes.names();
  const called = COMPONENTS.flatMap((role) => all.find((name) => name.toLowerCase() === role.toLowerCase()) ?? []);
  const names = flags.channels?.split(',') ?? (called.length === COMPONENTS.length ? called : all);
  if (names.length > COMPONENTS.length) {
    throw new InputError(`name up to three channels as --channels Y,Pb,Pr; there are: ${printable(all.join(', '))}`);
  }
  return { ...commonSetup(flags), components: takeTraces(probes, names, flags), picture: flags.picture };
}
