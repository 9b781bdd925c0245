import { describe, expect, it } from 'vitest';
import type { VirtualBoard } from '../../tools/virtual-board/index.ts';
import { boardFor, DATA_OFFSET, finish, played, RESULT } from './firmware.ts';

function latch(board: VirtualBoard, cycles: number) {
  const words: number[] = [];
  board.onLatch((levels) => {
    for (const level of levels) words.push((level >> 2) & 1023);
  });
  board.resetWire();
  board.resetMeters();
  board.run(cycles);
  board.onLatch(undefined);
  return words;
}

const countsUp = (words: number[]) => words.every((word, index) => word === (words[0] + index) % 600);
const near = (value: number, expected: number, tolerance: number) =>
  expect(Math.abs(value - expected), `${value} against ${expected}`).toBeLessThanOrEqual(tolerance);

describe('the pins', () => {
  it('carry every word, at two cycles each, on an even clock', () => {
    const { board } = played('SIGNAL');
    const words = latch(board, 300_000);
    expect(board.systemClockHz).toBe(148_500_000);
    expect(words).toHaveLength(150_000);
    expect(countsUp(words)).toBe(true);
    expect(board.wire).toMatchObject({ minHighCycles: 1, maxHighCycles: 1, minLowCycles: 1, maxLowCycles: 1 });
    expect(board.wire).toMatchObject({ complementErrors: 0, strayDataChanges: 0, txStalls: 0 });
    // Every 600 words take 200 transfers of data, and two more for each of eight parts.
    near(board.meters.dmaTransfers, (150_000 / 600) * 216, 4);
    expect(board.meters).toMatchObject({ cycles: 300_000, awakeCycles: [0, 0], flashBytes: 0 });
  });

  it('carry on past 2^32 cycles', () => {
    const board = boardFor('SIGNAL');
    board.powerOff();
    board.run(2 ** 32 - 200_000);
    board.powerCycle();
    finish(board);
    expect(board.cycles).toBeLessThan(2 ** 32);
    expect(countsUp(latch(board, 200_000))).toBe(true);
    expect(board.wire).toMatchObject({ risingEdges: 100_000, maxLowCycles: 1, txStalls: 0 });
  });

  it('give each edge its time', () => {
    const { board } = played('SIGNAL');
    const times: number[] = [];
    board.onEdge((seconds) => times.push(seconds));
    board.run(100);
    expect(times).toHaveLength(100);
    near((times[99] - times[0]) * 148.5e6, 99, 1e-3);
  });

  it.each([
    ['CLOCK_B_STUCK', 'complementErrors'],
    ['DATA_AT_RISING_EDGE', 'strayDataChanges'],
  ] as const)('count %s as %s', (sin, figure) => {
    const { board } = played('SIGNAL', { sin });
    latch(board, 1000);
    expect(board.wire[figure]).toBe(500);
  });

  it('stall when the DMA is starved for longer than a FIFO lasts', () => {
    const { board } = played('SIGNAL');
    board.starveDma(30);
    latch(board, 1000);
    expect(board.wire.txStalls).toBe(0);
    board.starveDma(200);
    latch(board, 1000);
    expect(board.wire).toMatchObject({ lowestTxLevel: 0, txStalls: 2 });
    expect(board.wire.maxLowCycles).toBeGreaterThan(50);
  });

  it('have less in hand as the costs rise', () => {
    const levels = [1, 2, 4].map((costScale) => {
      const { board } = played('SIGNAL', { costScale });
      latch(board, 20_000);
      return board.wire.lowestTxLevel;
    });
    expect(levels[1]).toBeLessThan(levels[0]);
    expect(levels[2]).toBeLessThan(levels[1]);
  });

  it('show stuck and bridged lines to the latch and to PIO', () => {
    expect(countsUp(played('READ_BACK').results)).toBe(true);
    const board = boardFor('READ_BACK');
    board.stickPin(2, 'high');
    board.stickPin(3, 'low');
    board.bridgePins(4, 5);
    const seenByPio = finish(board);
    for (const words of [seenByPio, latch(board, 2000)]) {
      expect(new Set(words.map((word) => word & 15))).toEqual(new Set([1, 13]));
    }
    board.mend();
    expect(countsUp(latch(board, 2000))).toBe(true);
  });
});

describe('the DMA', () => {
  it('shares one transfer a cycle among three channels', () => {
    for (const cycles of played('RACE_CHANNELS').results) near(cycles, 3040, 40);
  });

  it('gives a high-priority channel every other transfer', () => {
    const [high, ...low] = played('RACE_CHANNELS', { argument: 1 }).results;
    near(high, 2020, 20);
    for (const cycles of low) near(cycles, 3040, 40);
  });

  it('comes to rest after an abort that heeds E5', () => {
    expect(played('STOP_SIGNAL').results).toEqual([0, 0, 0, 0, 0, 0]);
  });
});

describe('the cores', () => {
  it('nest interrupts by priority, and wake from WFI under PRIMASK', () => {
    expect(played('NEST_INTERRUPTS').results).toEqual([1, 2, 3, 4, 5, 6, 7, 4]);
  });

  it('enter a handler again while its line stays high', () => {
    expect(played('HOLD_LINE').results).toEqual([3]);
  });

  it('count atomically together, and wake on their own lines until frozen', () => {
    const { board, results } = played('TWO_CORES');
    const wakesIn = (cycles: number) => {
      const before = board.readWord(RESULT + 4 * 255);
      board.run(cycles);
      return board.readWord(RESULT + 4 * 255) - before;
    };
    expect(results).toEqual([2000]);
    near(board.meters.lowestSp[0] ?? 0, 0x20082000 - 136, 128);
    near(board.meters.lowestSp[1] ?? 0, 0x20080000 - 32, 32);
    board.resetMeters();
    expect(wakesIn(50_000)).toBe(50);
    expect(board.meters.awakeCycles[0]).toBe(0);
    near(board.meters.awakeCycles[1], 50 * 20, 500);
    board.freezeCore(1);
    expect(wakesIn(50_000)).toBe(0);
  });

  it('agree with the timers and the profiler on a loop of a millisecond', () => {
    const [cycleCounter, mtime, microseconds, address] = played('COUNT_CYCLES').results;
    near(cycleCounter, 148_500, 30);
    near(mtime, 148_500, 30);
    near(microseconds, 1000, 1);
    const board = boardFor('COUNT_CYCLES');
    const timer = board.timeFunction(address, 0);
    const profile = board.profile(0);
    finish(board);
    // The last branch is not taken, which saves a cycle; the return takes two.
    expect(timer).toMatchObject({ calls: 1, worstCycles: 148_501, meanCycles: 148_501 });
    expect(profile.cyclesAt.get(address & ~1)).toBe(49_500);
  });
});

describe('clocks and resets', () => {
  it('leave running only what the ROM released', () => {
    const released = [6, 7, 9, 10, 17, 23, 25, 28];
    const [inReset] = played('RESET_STATE').results;
    expect([...Array(29).keys()].filter((bit) => !(inReset & (1 << bit)))).toEqual(released);
  });

  it('follow a change of the PLL', () => {
    const { board } = played('CHANGE_CLOCK');
    const { seconds } = board;
    board.run(108_000);
    near(board.seconds - seconds, 1e-3, 1e-12);
  });

  it.each([
    ['its timer', 0, 1],
    ['force', 1, 2],
  ])('keep REASON and scratch through a watchdog reset by %s, but not through a power cycle', (_, argument, reason) => {
    const { board, results } = played('WATCHDOG_BITES', { argument });
    const dmaAndPio = (1 << 2) | (1 << 11);
    expect([results[0], results[1], results[2] & dmaAndPio]).toEqual([reason, 0xcafe, dmaAndPio]);
    expect(latch(board, 1000)).toEqual([]);
    board.powerCycle();
    finish(board);
    expect(board.watchdogResets).toBe(2);
  });

  it('reach BOOTSEL when the firmware asks the ROM, and leave it at a power cycle', () => {
    const { board } = played('REBOOT', { argument: 2 });
    expect(board.state).toBe('running');
    expect(board.runUntil(() => board.state === 'bootsel', 0.05)).toBe(true);
    board.powerCycle();
    expect(board.runUntil(() => board.state === 'running', 0.05)).toBe(true);
  });

  it('end in BOOTSEL when the image has no IMAGE_DEF', () => {
    const board = boardFor('SIGNAL');
    board.flash[8] = 0;
    board.runUntil(() => board.state !== 'booting', 1);
    expect(board.state).toBe('bootsel');
  });

  it('fill SRAM with garbage that repeats with the seed, and changes at a power cycle', () => {
    const garbage = (board: VirtualBoard) => board.sram(0x20040000, 64).toString('hex');
    const board = boardFor('SIGNAL');
    const first = garbage(board);
    expect(garbage(boardFor('SIGNAL'))).toBe(first);
    board.powerCycle();
    expect(garbage(board)).not.toBe(first);
  });

  it('never finish the reset of a block that is held', () => {
    const board = boardFor('SIGNAL');
    board.holdInReset('DMA');
    board.runSeconds(0.007);
    expect([board.state, board.wire.risingEdges]).toEqual(['running', 0]);
    board.mend();
    finish(board);
    expect(board.wire.risingEdges).toBeGreaterThan(0);
  });
});

describe('the UART', () => {
  it('echoes at 115200 baud', () => {
    const { board } = played('START_UART');
    const text = 'Привет, '.repeat(10);
    let echoed = '';
    const { seconds } = board;
    board.uart.send(text);
    board.runUntil(() => {
      echoed += board.uart.takeText();
      return echoed === `>${text}`;
    }, 0.1);
    // The echo starts once 16 bytes are in.
    near((board.seconds - seconds) * 11_520, Buffer.byteLength(text) + 16, 2);
    expect(board.uart.overruns).toBe(0);
  });

  it('loses what 32 bytes of FIFO cannot hold', () => {
    const { board } = played('START_UART', { argument: 1 });
    board.uart.send(new Uint8Array(40));
    board.runSeconds(0.01);
    expect(board.uart).toMatchObject({ overruns: 8, unsentBytes: 0 });
  });
});

describe('the flash', () => {
  it.each([
    [2, 1],
    [3, 1],
    [2, 1.15],
  ])('charges quad reads at divider %i and cost %d', (divider, costScale) => {
    const { board, results } = played('TIME_FLASH', { argument: divider, costScale });
    const [miss, hit, uncached, stream, , disturbedStream, worstMiss] = results;
    const clock = divider * costScale;
    // EBh takes 8 clocks of command, 6 of address and 6 of waiting, and then 2 for a byte.
    near(miss - hit, (20 + 16) * clock + 10, 4);
    near(uncached - hit, (20 + 8) * clock + 10, 4);
    near(stream, 1000 * 10 * clock + 100, 60);
    expect(worstMiss).toBeLessThanOrEqual(miss + (20 + 10) * clock + 10);
    expect(disturbedStream - stream).toBeGreaterThan(20 * (36 + 20) * clock);
    expect(board.sram(0x20040000, 4000)).toEqual(Buffer.from(board.flash.subarray(DATA_OFFSET, DATA_OFFSET + 4000)));
  });

  it('only clears bits when it is programmed without an erase', () => {
    expect(played('WRITE_FLASH').results.slice(0, 2)).toEqual([0x33330000, 0x03030000]);
  });

  it('takes 45 ms to erase, while interrupts go on', () => {
    const { board, results } = played('WRITE_FLASH', { argument: 1 });
    expect(results[1]).toBe(0x0f0f0f0f);
    near(results[2], 470, 30);
    expect(board.flashOperations).toMatchObject([
      { kind: 'erase', offset: DATA_OFFSET, bytes: 4096, durationSeconds: 0.045 },
      { kind: 'program', offset: DATA_OFFSET, bytes: 256 },
    ]);
    expect([...board.flash.subarray(DATA_OFFSET + 4095, DATA_OFFSET + 4100)]).toEqual([0xff, 0, 4, 0x33, 0x33]);
  });

  it.each([
    ['an erase', 0, 0x33, 0xff],
    ['a page', 1, 0xff, 0x0f],
  ])('is left with some of its bits when the power fails during %s', (_, index, before, after) => {
    const board = boardFor('WRITE_FLASH', { argument: 1 });
    board.cutPowerDuringFlash(index, 0.5);
    expect(board.runUntil(() => board.state === 'off', 0.1)).toBe(true);
    board.powerCycle();
    const topBytes = board.flash.slice(DATA_OFFSET, DATA_OFFSET + 256).filter((_, offset) => offset % 4 === 3);
    expect(topBytes.every((byte) => ((byte ^ before) & ~(before ^ after)) === 0)).toBe(true);
    expect(topBytes.filter((byte) => byte !== before && byte !== after).length).toBeGreaterThan(40);
    expect(board.runUntil(() => board.state === 'running', 0.01)).toBe(true);
  });
});
