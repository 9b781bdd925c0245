export type { Check, Slip } from './core/check.ts';
export type { Instrument } from './core/instrument.ts';
export { toTrace } from './core/probes.ts';
export type { ScopeResult } from './core/result.ts';
export type { Trace } from './core/trace.ts';
export type { ParallelSetup } from './parallel/bus.ts';
export { checkParallel } from './parallel/check.ts';
export type { Probed } from './parallel/pair.ts';
