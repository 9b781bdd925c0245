// A measured capture of the analogue form, and the faults of the capture that bear on several rows.

import { type Format, frameRateHz } from '../../../board/signal/formats.ts';
import { InputError } from '../../common/errors.ts';
import { bandwidthOf, bridged, crossingErrorS, type Instrument, tooFewSamples, tooNarrow } from '../core/instrument.ts';
import { median } from '../core/statistics.ts';
import { sharedSpan, type Trace } from '../core/trace.ts';
import { LINE_T, outsideTheStandard, SYNC_EDGE_T, SYNC_MV } from './line.ts';
import { type Component, findSyncs, measureComponent, type Sync } from './pulses.ts';
import { type AnalogRules, analogRules } from './rules.ts';

export const PICTURES = ['bars100', 'bars75', 'white'] as const;

export interface AnalogSetup {
  format: Format;
  /** Y', then Pb and Pr if they were captured, in volts into 75 Ω. */
  components: Trace[];
  /** What the picture is known to be. Without it, a dark picture cannot be told from a low gain. */
  picture?: (typeof PICTURES)[number];
  instrument?: Instrument;
  /** Ids of rows that must pass for the whole to pass. */
  required?: string[];
}

export interface AnalogSignal {
  setup: AnalogSetup;
  instrument: Instrument;
  rules: AnalogRules;
  /** T. */
  sampleS: number;
  bandwidthHz?: number;
  syncs: Sync[];
  luma: Component;
  chroma: Component[];
  /** Why nothing can be read. */
  unreadable: string | false;
  /** Why edges cannot be timed well enough to pass. */
  blurred: string | false;
  /** How far interpolation can move the time of a sync edge. */
  edgeErrorS: number;
}

export function samplePeriodS(format: Format): number {
  return 1 / (frameRateHz(format) * format.lines * LINE_T);
}

export function measureAnalog(setup: AnalogSetup): AnalogSignal {
  const { format, components, instrument = {} } = setup;
  if (format.family !== 'gost') throw new InputError(outsideTheStandard(format.name));
  if (components.length < 1 || components.length > 3) throw new InputError('name one to three channels: Y, Pb, Pr');
  for (const trace of components) sharedSpan(components[0], trace);
  const sampleS = samplePeriodS(format);
  const syncs = findSyncs(components[0], sampleS);
  const [luma, ...chroma] = components.map((trace) => measureComponent(trace, syncs, sampleS));
  const intervalS = Math.max(...components.map((trace) => trace.intervalS));
  const bandwidthHz = bandwidthOf(instrument, components);
  const edgesS = luma.pulses.flatMap((pulse) => pulse.edgesS).filter(Number.isFinite);
  return {
    setup,
    instrument,
    rules: analogRules(sampleS),
    sampleS,
    bandwidthHz,
    syncs,
    luma,
    chroma,
    unreadable: bridged(components) || tooFewSamples(intervalS, 4 * sampleS) || tooNarrow(bandwidthHz, 0.05 / sampleS),
    blurred: tooFewSamples(intervalS, 1.01 * sampleS),
    edgeErrorS: crossingErrorS(intervalS, edgesS.length ? median(edgesS) : SYNC_EDGE_T * sampleS),
  };
}

/** The standard deviation that noise gives the time at which a sync edge passes its middle. */
export function edgeNoiseS({ sampleS }: AnalogSignal, component: Component): number {
  return (component.noiseV * SYNC_EDGE_T * sampleS) / (SYNC_MV / 1000);
}

export const NO_SYNC = 'the record holds no whole line sync';
