import { findFormat } from '../../../board/signal/formats.ts';
import { checkParallel } from '../../../tools/measure/index.ts';
import { capture } from './waveforms.ts';

export const PERIOD_S = 1 / 74.25e6;

/** A result with its rows by id, and the ids of its slips and of its failures. */
export function indexed(result) {
  return {
    ...result,
    row: Object.fromEntries(result.checks.map((check) => [check.id, check])),
    slipIds: [...new Set(result.slips.map((slip) => slip.id))],
    failed: result.checks.filter((check) => check.verdict === 'fail').map((check) => check.id),
  };
}

export function check(wave = {}, { format = '625p50', ...setup } = {}) {
  return indexed(checkParallel({ format: findFormat(format), ...capture(wave), ...setup }));
}
