import { describe, expect, it } from 'vitest';
import { BoardFault, type Rule, VirtualBoard } from '../../tools/virtual-board/index.ts';
import { boardFor, finish, played } from './firmware.ts';

const SINS: Record<string, Record<string, Rule>> = {
  SIGNAL: {
    XOSC_RANGE: 'xosc-setup',
    XOSC_HURRIED: 'xosc-setup',
    XOSC_NOT_STABLE: 'clock-source-not-ready',
    PLL_NOT_LOCKED: 'clock-source-not-ready',
    PLL_POST_DIVIDER_OFF: 'clock-source-not-ready',
    AUX_CHANGED_IN_USE: 'clock-aux-glitch',
    VCO_TOO_SLOW: 'pll-range',
    OVERCLOCK: 'clock-too-fast',
    PIO_IN_RESET: 'block-in-reset',
    RESET_NOT_AWAITED: 'reset-not-done',
    PAD_ISOLATED: 'pad-isolated',
    PAD_OUTPUT_DISABLED: 'pad-output-disabled',
    WRONG_FUNCTION: 'pad-function',
    ZERO_COUNT: 'dma-zero-length-e8',
    SHARED_DREQ: 'dma-shared-dreq',
  },
  STOP_SIGNAL: { ABORT_ENABLED: 'dma-abort-e5', ABORT_CHAIN_ENABLED: 'dma-abort-e5' },
  READ_BACK: { INPUT_DISABLED: 'pad-input-disabled' },
  CHANGE_CLOCK: { PLL_CHANGED_IN_USE: 'pll-changed-in-use', SWITCH_NOT_AWAITED: 'pll-changed-in-use' },
  COUNT_CYCLES: { NO_TICK: 'tick-not-running', REF_DIVIDER_KEPT: 'tick-rate' },
  WATCHDOG_BITES: {
    NO_TICK: 'tick-not-running',
    WATCHDOG_UNWIRED: 'watchdog-resets-nothing',
    POWMAN_ON_CLK_REF: 'watchdog-powman-clock',
    POWMAN_HURRIED: 'watchdog-powman-clock',
  },
  START_UART: {
    NO_PERIPHERAL_CLOCK: 'clock-not-running',
    WRONG_BAUD: 'uart-baud',
    PARITY: 'uart-format',
    UART_PAD_ISOLATED: 'pad-isolated',
  },
  START_USB: { NO_USB_CLOCK: 'clock-not-running', USB_CLOCK_WRONG: 'usb-clock' },
  TIME_FLASH: {
    FLASH_TOO_FAST: 'flash-clock',
    WRONG_DUMMY_CYCLES: 'flash-read-mode',
    PREFIX_DROPPED: 'flash-read-mode',
  },
  WRITE_FLASH: {
    READ_DURING_WRITE: 'flash-xip-down',
    STREAM_DURING_WRITE: 'flash-xip-down',
    CACHE_NOT_FLUSHED: 'flash-stale-cache',
    NO_WRITE_ENABLE: 'flash-command',
  },
  MISBEHAVE: {
    WILD_POINTER: 'invalid-access',
    NULL_WRITE: 'invalid-access',
    UNALIGNED_MULTIPLE: 'unaligned-access',
    TRAP: 'cpu-fault',
    THUMB_BIT_CLEAR: 'cpu-fault',
    STACK_OVERFLOW: 'stack-limit',
    SYSTICK: 'not-modelled',
  },
};

function brokenRule(board: VirtualBoard) {
  try {
    finish(board);
    board.run(2000);
  } catch (error) {
    if (error instanceof BoardFault) return error.rule;
    throw error;
  }
}

describe.each(Object.entries(SINS))('firmware for %s', (scenario, sins) => {
  const argument = scenario === 'TIME_FLASH' ? 2 : 0;

  it('breaks no rule when it is right', () => {
    expect(brokenRule(boardFor(scenario, { argument }))).toBeUndefined();
  });

  it.each(Object.entries(sins))('with %s breaks %s', (sin, rule) => {
    expect(brokenRule(boardFor(scenario, { sin, argument }))).toBe(rule);
  });
});

it("catches the ROM's reboot while SYSCFG is in reset", () => {
  expect(() => boardFor('REBOOT', { sin: 'SYSCFG_IN_RESET' }).runSeconds(0.02)).toThrow('watchdog-powman-clock');
});

describe('a fault', () => {
  it('names the cause and the place, and stands until a power cycle', () => {
    const board = boardFor('SIGNAL', { sin: 'PAD_ISOLATED' });
    const message = /^pad-isolated: PIO0 drives GPIO 5, but the pad's ISO bit is set \(at [\d.]+ ms; core 0 at 0x2000/;
    expect(() => board.runSeconds(0.01)).toThrow(message);
    expect(() => board.run(1)).toThrow(message);
    board.powerCycle();
    board.run(1);
    expect(board.state).toBe('booting');
  });

  it('follows a block that is forced into reset under running firmware', () => {
    const { board } = played('SIGNAL');
    board.holdInReset('PIO0');
    expect(() => board.run(100)).toThrow('block-in-reset: PIO0');
  });
});

it('refuses an image or a cost that it cannot take', () => {
  expect(() => new VirtualBoard({ flash: new Uint8Array(4 * 2 ** 20 + 1) })).toThrow('the flash holds 4 MB');
  expect(() => new VirtualBoard({ flash: new Uint8Array(), costScale: 0.5 })).toThrow('costScale');
});
