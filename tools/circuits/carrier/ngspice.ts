import type { Simulation } from 'eecircuit-engine';

/** Vectors by name, such as `time` and `v(out)`. */
export type Vectors = Map<string, number[]>;

let engine: Simulation | undefined;

/** Runs a deck with a transient analysis. The engine is large, so it is loaded on first use and then kept. */
export async function runSpice(deck: string): Promise<Vectors> {
  engine ??= new (await import('eecircuit-engine')).Simulation();
  await engine.start();
  engine.setNetList(deck);
  const result = await engine.runSim();
  // After a failure the engine returns the vectors of the run before.
  const errors = engine.getError().filter((line) => /error|abort|too small/i.test(line));
  if (errors.length > 0 || result.dataType !== 'real') throw new Error(`ngspice failed: ${errors.join(' ')}`);
  return new Map(result.data.map(({ name, values }) => [name, values]));
}

/** A vector at even steps, by straight lines between the simulator's own points. */
export function resample(vectors: Vectors, name: string, startS: number, intervalS: number, count: number): number[] {
  const [timesS, values] = [vectors.get('time'), vectors.get(name)];
  if (!timesS || !values) throw new Error(`ngspice gave no ${name}`);
  let after = 1;
  return Array.from({ length: count }, (_, index) => {
    const timeS = startS + index * intervalS;
    while (after < timesS.length - 1 && timesS[after] < timeS) after++;
    const share = (timeS - timesS[after - 1]) / (timesS[after] - timesS[after - 1]);
    return values[after - 1] + share * (values[after] - values[after - 1]);
  });
}
