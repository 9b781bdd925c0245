// One simulated measurement: the deck goes through ngspice, and the probes' voltages into a capture file.

import { writeWhole } from '../../common/files.ts';
import { resample, runSpice } from './ngspice.ts';
import { type Bench, durationS, LEAD_IN_S, type PinRecord, PROBES, probeNode, spiceDeck } from './spice.ts';
import { cableDelayS } from './spice-cable.ts';

/** 5 GS/s. */
const SAMPLE_INTERVAL_S = 200e-12;
/** For the register to fill, and the bias to settle, before the capture starts. */
const SETTLING_S = 60e-9;

/** The volts of each probe. */
export type Samples = number[][];

function captureText(samples: Samples, title: string): string {
  const rows = samples[0].map((_, index) =>
    [(index * SAMPLE_INTERVAL_S).toExponential(5), ...samples.map((volts) => volts[index].toFixed(5))].join(','),
  );
  const headings = ['Time (s)', ...PROBES.map((probe) => `${probe} (V)`)];
  return `# Simulated with ngspice and not measured. ${title.replaceAll(',', ';')}\n${headings.join(',')}\n${rows.join('\n')}\n`;
}

/** Writes the deck as `stem`.cir and the capture as `stem`.csv. */
export async function captureBench(bench: Bench, record: PinRecord, origin: string, stem: string): Promise<Samples> {
  const deck = spiceDeck(bench, record, origin);
  writeWhole(`${stem}.cir`, deck);
  const vectors = await runSpice(deck);
  const skippedS = LEAD_IN_S + SETTLING_S;
  const count = Math.floor((durationS(record) - skippedS) / SAMPLE_INTERVAL_S);
  const startS = skippedS + cableDelayS(bench.cableM);
  const samples = PROBES.map((probe) => resample(vectors, `v(${probeNode(probe)})`, startS, SAMPLE_INTERVAL_S, count));
  writeWhole(`${stem}.csv`, captureText(samples, deck.slice(0, deck.indexOf('\n'))));
  return samples;
}

/** The bits that an ideal receiver takes as the clock rises. */
export function receivedBits([clockA, clockB, dataA, dataB]: Samples): string {
  const isHigh = (index: number): boolean => clockA[index] > clockB[index];
  const rises = clockA.flatMap((_, index) => (index > 0 && isHigh(index) && !isHigh(index - 1) ? [index] : []));
  return rises.map((index) => (dataA[index] > dataB[index] ? '1' : '0')).join('');
}
