import type { Format } from '../../../board/signal/formats.ts';
import { InputError } from '../../common/errors.ts';
import { printable } from '../../common/terminal.ts';
import { type Case, casesFor } from './cases.ts';
import { firmwarePins } from './firmware-pins.ts';
import { type CaseResult, Loop } from './loop.ts';

export interface CarrierSimulationOptions {
  formats: Format[];
  /** All of them, unless some are named. */
  cases?: string[];
  cableM: number;
  /** Gets each case's deck and capture. */
  folder: string;
  onProgress?: (fraction: number) => void;
}

export interface CarrierSimulation {
  basis: 'simulated';
  verdict: CaseResult['verdict'];
  cases: CaseResult[];
  /** Rows of `scope` that no sound case decided, such as jitter over a whole field. */
  notCovered: string[];
}

function chosen(all: Case[], names: string[] | undefined): Case[] {
  const known = all.map(({ name }) => name);
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`no case is named "${printable(unknown)}"; there are: ${known.join(', ')}`);
  }
  return all.filter(({ name }) => names?.includes(name) ?? true);
}

export async function simulateCarrier(options: CarrierSimulationOptions): Promise<CarrierSimulation> {
  const { formats, cableM, folder, onProgress } = options;
  const cases: CaseResult[] = [];
  for (const format of formats) {
    const tests = chosen(casesFor(format.clockHz, cableM), options.cases);
    const loop = new Loop(format, await firmwarePins(format), folder);
    for (const test of tests) {
      cases.push(await loop.run(test));
      onProgress?.(cases.length / (tests.length * formats.length));
    }
  }
  const verdicts = cases.map(({ verdict }) => verdict);
  const decided = cases.flatMap(({ expected, rows }) => (expected === 'pass' ? rows : []));
  return {
    basis: 'simulated',
    verdict: (['fail', 'inconclusive'] as const).find((verdict) => verdicts.includes(verdict)) ?? 'pass',
    cases,
    notCovered: cases[0].scope.checks.map(({ id }) => id).filter((id) => !decided.includes(id)),
  };
}
