/** The rules that firmware can break. docs/internals/virtual-board.md explains each. */
export type Rule =
  | 'block-in-reset'
  | 'reset-not-done'
  | 'xosc-setup'
  | 'pll-range'
  | 'pll-changed-in-use'
  | 'clock-source-not-ready'
  | 'clock-aux-glitch'
  | 'clock-too-fast'
  | 'clock-not-running'
  | 'usb-clock'
  | 'tick-not-running'
  | 'tick-rate'
  | 'watchdog-resets-nothing'
  | 'watchdog-powman-clock'
  | 'pad-isolated'
  | 'pad-output-disabled'
  | 'pad-input-disabled'
  | 'pad-contention'
  | 'pad-function'
  | 'i2c-driven'
  | 'i2c-timing'
  | 'i2c-too-early'
  | 'uart-baud'
  | 'uart-format'
  | 'dma-abort-e5'
  | 'dma-zero-length-e8'
  | 'dma-shared-dreq'
  | 'flash-clock'
  | 'flash-read-mode'
  | 'flash-xip-down'
  | 'flash-stale-cache'
  | 'flash-command'
  | 'invalid-access'
  | 'unaligned-access'
  | 'stack-limit'
  | 'cpu-fault'
  | 'not-modelled';

/** The firmware did something that silicon would not forgive. */
export class BoardFault extends Error {
  override name = 'BoardFault';
  readonly rule: Rule;

  constructor(rule: Rule, message: string) {
    super(`${rule}: ${message}`);
    this.rule = rule;
  }
}

export { hex32 as hex } from '../common/hex.ts';

export function megahertz(hz: number): string {
  return `${Number((hz / 1e6).toFixed(3))} MHz`;
}
