// Words latched from a logic capture, as a receiver on the bus would latch them (GOST R 53540-2009 section 8).

import { type Capture, type Edge, edgeTimesS, type LogicChannel, latchWords, type Wire } from '../../capture/index.ts';
import { InputError } from '../../common/errors.ts';
import { HUNT_WORDS } from '../receiver/lock/framer.ts';
import { looksSound } from '../receiver/lock/wiring-mistakes.ts';
import type { Slip } from '../receiver/types.ts';
import { WORD_MASK } from '../receiver/words.ts';
import { type ChannelMap, type MapRequest, mapChannels } from './channel-map.ts';
import type { WordSource } from './source.ts';
import { KnownSpan } from './unknown.ts';

/** With fewer samples in a clock period, the edge is not placed well enough to be sure of the data beside it. */
const SAMPLES_PER_CLOCK = 4;
const LIMIT_UNCLOCKED_WORDS = 50_000_000;

export interface LogicRequest extends MapRequest {
  edge?: Edge;
}

/** A clock that rises in the middle of each sample. A list of changes is sampled at its smallest step. */
function sampleClock({ startS, endS, intervalS, synchronous }: LogicChannel, { timesS: changesS }: Wire['bank']): Wire {
  const stepS =
    intervalS ??
    (synchronous ? 1 : undefined) ??
    changesS.reduce((least, timeS, row) => Math.min(least, timeS - changesS[row - 1] || least), Infinity);
  const samples = Math.round((endS - startS) / stepS) + 1;
  if (samples > LIMIT_UNCLOCKED_WORDS) {
    throw new InputError(`with no clock the limit is ${LIMIT_UNCLOCKED_WORDS.toLocaleString('en')} samples`);
  }
  const timesS = new Float64Array(2 * samples).map((_, row) => startS + (row * stepS) / 2);
  return { bank: { timesS, levels: new Uint32Array(2 * samples).map((_, row) => row & 1) }, bit: 0 };
}

/** The clock as far as the end of the first trigger's window. */
function inFirstWindow(clock: Wire, { windowSamples, startS, intervalS }: LogicChannel): Wire {
  if (!windowSamples) return clock;
  const { timesS, levels, unknown } = clock.bank;
  const endS = startS + (windowSamples - 0.25) * (intervalS ?? 1);
  const rows = timesS.findLastIndex((timeS) => timeS < endS) + 1;
  return { ...clock, bank: { timesS: timesS.subarray(0, rows), levels: levels.subarray(0, rows), unknown } };
}

/** Latches the marks of x and z as if they were levels. */
function addUnknowns(span: KnownSpan, wires: Wire[], clock: Wire, edge: Edge, clocks: number): void {
  const marks = new Map(wires.map(({ bank }) => [bank, bank.unknown && { timesS: bank.timesS, levels: bank.unknown }]));
  const marked = wires.flatMap(({ bank, bit }) => {
    const mark = marks.get(bank);
    return mark ? [{ bank: mark, bit }] : [];
  });
  if (marked.length === 0) span.add(true, clocks);
  else for (const block of latchWords(clock, edge, marked)) for (const bits of block) span.add(bits === 0);
}

/** The choice of channels may have failed because the reader left one out. */
function mapOf({ channels, notes }: Capture, request: MapRequest): ChannelMap {
  try {
    return mapChannels(channels, request);
  } catch (error) {
    const leftOut = notes.filter((note) => note.includes('is left out')).slice(0, 3);
    throw error instanceof InputError ? new InputError([error.message, ...leftOut].join('. ')) : error;
  }
}

function* latch({ data, chroma }: ChannelMap, clock: Wire, edge: Edge): Generator<Uint16Array> {
  const tenWires = (wires: Wire[]): (Wire | null)[] => (wires.length === 8 ? [null, null, ...wires] : wires);
  for (const block of latchWords(clock, edge, [...tenWires(data), ...tenWires(chroma ?? [])])) {
    if (!chroma) {
      yield new Uint16Array(block);
      continue;
    }
    const words = new Uint16Array(2 * block.length);
    for (let at = 0; at < block.length; at++) {
      words[2 * at] = block[at] >> 10;
      words[2 * at + 1] = block[at] & WORD_MASK;
    }
    yield words;
  }
}

function findEdgeSlip(map: ChannelMap, clock: Wire, edge: Edge): Slip | undefined {
  const other = edge === 'rising' ? 'falling' : 'rising';
  const soundOn = (tried: Edge): boolean => {
    const [opening] = latch(map, clock, tried);
    return opening !== undefined && looksSound(opening.subarray(0, HUNT_WORDS));
  };
  if (soundOn(edge) || !soundOn(other)) return undefined;
  const message = `the data is steady at the ${other} edge of the clock, not the ${edge} one: the clock is inverted, or its other leg was probed (--edge ${other} reads it)`;
  return { kind: 'clock-edge', message };
}

/** Whether a wire mostly changes within a quarter of a period of the latching edge. */
function changesAtEdge(wire: Wire, clockEdgesS: Float64Array, periodS: number): boolean {
  const changesS = edgeTimesS(wire, 'rising').subarray(0, 100);
  let edge = 0;
  const near = changesS.filter((timeS) => {
    while (clockEdgesS[edge] < timeS - periodS / 4) edge++;
    return clockEdgesS[edge] < timeS + periodS / 4;
  });
  return 2 * near.length > changesS.length;
}

export function readLogic(capture: Capture, request: LogicRequest): WordSource {
  const map = mapOf(capture, request);
  const [channel] = capture.channels.filter((candidate) => candidate.kind === 'logic');
  const notes = [...capture.notes];
  if (map.chroma?.every((wire) => edgeTimesS(wire, 'rising').length === 0)) {
    notes.push('The C wires never change, so the bus was read as 10 bits wide.');
    map.chroma = null;
  }
  if (channel.windowSamples) notes.push('The windows do not run on from one another, so only the first was analysed.');
  const clock = inFirstWindow(map.clock ?? sampleClock(channel, map.data[0].bank), channel);
  const edge = (map.clock && request.edge) ?? 'rising';
  const edgesS = edgeTimesS(clock, edge);
  const clocks = edgesS.length;
  const span = new KnownSpan(channel.synchronous ?? false);
  addUnknowns(span, [...map.data, ...(map.chroma ?? [])], clock, edge, clocks);
  notes.push(...span.notes());
  const isTimed = !channel.synchronous || channel.intervalS !== null;
  const periodS = map.clock && isTimed && clocks > 1 ? (edgesS[clocks - 1] - edgesS[0]) / (clocks - 1) : undefined;
  if (clocks === 0) notes.push(`The clock has no ${edge} edge.`);
  if (periodS && channel.intervalS && periodS < 0.99 * SAMPLES_PER_CLOCK * channel.intervalS) {
    notes.push(
      `There are fewer than ${SAMPLES_PER_CLOCK} samples in a clock period, so errors may be the analyser's own.`,
    );
  } else if (periodS && changesAtEdge(map.data[map.data.length - 1], edgesS, periodS)) {
    notes.push(`The data changes near the ${edge} edge of the clock, which should lie midway between changes.`);
  }
  return {
    description: `${capture.layout}: ${map.description}`,
    clockHz: periodS && 1 / periodS,
    busBits: map.chroma ? 20 : 10,
    wordBits: map.data.length === 8 ? 8 : 10,
    slip: map.clock ? findEdgeSlip(map, clock, edge) : undefined,
    unknownWords: span.unknown,
    notes,
    *blocks(onProgress) {
      const perClock = map.chroma ? 2 : 1;
      let done = 0;
      for (const words of latch(map, clock, edge)) {
        yield words.subarray(perClock * Math.max(0, span.first - done), perClock * Math.max(0, span.end - done));
        done += words.length / perClock;
        onProgress(done / clocks);
      }
    },
  };
}
