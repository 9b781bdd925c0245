// The measured pairs of one capture, and the faults of the capture that bear on several rows.

import type { Format } from '../../../board/signal/formats.ts';
import { InputError } from '../../common/errors.ts';
import { quantity } from '../../common/units.ts';
import { type Clock, fitClock, type Jitter, measureJitter } from '../core/clock.ts';
import { bandwidthOf, bridged, type Instrument, tooFewSamples, tooNarrow } from '../core/instrument.ts';
import { JITTER_PERIODS, type ParallelRules, parallelRules } from '../core/rules.ts';
import { durationS, sharedSpan } from '../core/trace.ts';
import { measurePair, type Pair, type Probed } from './pair.ts';

export interface ParallelSetup {
  format: Format;
  clock: Probed;
  data?: Probed[];
  /** Table 13 applies at the driver, into 110 Ω; Table 14 at the receiver. The default is the driver. */
  at?: 'driver' | 'receiver';
  instrument?: Instrument;
  /** Without it, jitter is taken over a field. */
  jitterHighPassHz?: number;
  /** The clock pair again, at the driver, into another load: `Infinity` for none. It gives the output impedance. */
  secondLoad?: { ohms: number; clock: Probed };
  /** What drives the clock pair at the receiver; `volts` is peak to peak with no load. It gives the input impedance. */
  source?: { volts: number; ohms: number };
  /** What interference at the receiver is measured from. The default is the nominal -1.29 V. */
  driverCommonModeV?: number;
  /** Ids of rows that must pass for the whole to pass. */
  required?: string[];
}

export interface Bus {
  setup: ParallelSetup;
  instrument: Instrument;
  rules: ParallelRules;
  /** The format's, on which the limits rest. */
  periodS: number;
  bandwidthHz?: number;
  clockPair: Pair;
  dataPairs: Pair[];
  clock?: Clock;
  jitter?: Jitter;
}

/** Fewer cycles than this cannot stand for a signal's worst case. */
const FEWEST_CYCLES = 16;

export function measureBus(setup: ParallelSetup): Bus {
  const { format, data = [], instrument = {}, jitterHighPassHz } = setup;
  if (jitterHighPassHz && jitterHighPassHz > format.clockHz / 10) {
    throw new InputError(`the jitter high-pass can be at most ${quantity(format.clockHz / 10, 'Hz', 5)}`);
  }
  const periodS = 1 / format.clockHz;
  const [clockPair, ...dataPairs] = [setup.clock, ...data].map((probed) => measurePair(probed, periodS));
  for (const pair of dataPairs) sharedSpan(clockPair.difference, pair.difference);
  const { swing } = clockPair;
  const risesS = Float64Array.from(swing?.edges.flatMap((edge) => (edge.rising ? edge.timeS : [])) ?? []);
  const clock = swing && fitClock(risesS, swing, clockPair.intervalS, JITTER_PERIODS * periodS);
  return {
    setup,
    instrument,
    rules: parallelRules(format.clockHz),
    periodS,
    bandwidthHz: bandwidthOf(instrument, [setup.clock, ...data].flat()),
    clockPair,
    dataPairs,
    clock,
    jitter: swing && clock && measureJitter(clock, swing, jitterHighPassHz),
  };
}

/** Why not even the edges of these pairs can be counted. */
export function unreadable(bus: Bus, ...pairs: Pair[]): string | false {
  const intervalS = Math.max(...pairs.map((pair) => pair.intervalS));
  // Only the clock shows the noise alone: what scatters data's levels may be the signal's own fault.
  const { swing } = bus.clockPair;
  const noisy =
    swing !== undefined && swing.amplitude.value < 10 * swing.noiseV && 'the noise is large enough to look like edges';
  return bridged(pairs.flatMap((pair) => pair.probed)) || tooFewSamples(intervalS, bus.periodS / 4) || noisy;
}

/** Why the shape of their pulses cannot be trusted: that takes the clock's third harmonic. */
export function misshapen(bus: Bus, ...pairs: Pair[]): string | false {
  const intervalS = Math.max(...pairs.map((pair) => pair.intervalS));
  return (
    tooFewSamples(intervalS, bus.periodS / 6) ||
    unreadable(bus, ...pairs) ||
    tooNarrow(bus.bandwidthHz, 3 / bus.periodS)
  );
}

export function tooShort(bus: Bus): string | false {
  const cycles = bus.clock?.cycles ?? Math.floor(durationS(bus.clockPair.difference) / bus.periodS);
  return cycles < FEWEST_CYCLES && `the record is too short: it takes ${FEWEST_CYCLES} clock cycles, and has ${cycles}`;
}

export function noEdges(bus: Bus, pair: Pair): string {
  return unreadable(bus, pair) || tooShort(bus) || `${pair.name} does not switch`;
}
