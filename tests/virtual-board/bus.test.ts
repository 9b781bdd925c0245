// Cycle counts that firmware cannot see exactly, taken by driving the bus from the test.
import { describe, expect, it } from 'vitest';
import { Soc } from '../../tools/virtual-board/soc.ts';

const DMA = 0x50000000;
const PIO0 = 0x50200000;
const QMI = 0x400d0000;
const [SOURCE, TARGET] = [0x20000000, 0x20040000];
const UNPACED_WORDS = (63 << 17) | (2 << 2) | 1;

function idleChip(costScale = 1) {
  const soc = new Soc({ costScale, seed: 0, padDelayCycles: 1 });
  soc.powerOn();
  for (const core of soc.cores) core.halt();
  const write = (address: number, ...words: number[]) => {
    for (const [index, word] of words.entries()) soc.bus.write(address + 4 * index, 4, word | 0);
  };
  const read = (address: number) => soc.bus.read(address, 4) >>> 0;
  const cyclesUntil = (done: () => boolean) => {
    const start = soc.time.cycles;
    while (!done() && soc.time.cycles < start + 1000) soc.runTo(soc.time.cycles + 1);
    return soc.time.cycles - start - 1;
  };
  write(0x40023000, (1 << 1) | (1 << 2) | (1 << 11));
  soc.runTo(100);
  write(0x40068000, 0x1100);
  write(SOURCE, 0x11223344);
  return { soc, write, read, cyclesUntil };
}

describe('a DMA channel', () => {
  it.each([
    [1, 5],
    [1.15, 7],
    [4, 20],
  ])('at cost %d takes %i cycles from a trigger or a chain to its write', (costScale, cycles) => {
    const { write, read, cyclesUntil } = idleChip(costScale);
    write(DMA + 0x50, UNPACED_WORDS | (1 << 13) | (1 << 24), SOURCE, TARGET + 4);
    write(DMA + 0x48, 1);
    write(DMA, SOURCE, TARGET, 1, UNPACED_WORDS | (1 << 13));
    expect(cyclesUntil(() => read(TARGET + 4) === 0x44332211)).toBe(2 * cycles);
    expect([read(TARGET), read(DMA + 0x400)]).toEqual([0x11223344, 3]);
  });

  // As measured on silicon: github.com/Rivercraft911/RP2350_IQ_Benchmark, results/dmaloop.
  it.each([
    [1, 10],
    [2, 12],
    [4, 16],
  ])('goes round a reload loop of %i words in %i cycles', (words, cycles) => {
    const { soc, write, read } = idleChip();
    const pointers = SOURCE + 0x1000;
    write(pointers, ...Array(200).fill(SOURCE));
    write(DMA + 0x50, UNPACED_WORDS, SOURCE, TARGET);
    write(DMA + 0x48, words);
    write(DMA, pointers, DMA + 0x7c, 1, UNPACED_WORDS | (1 << 4));
    soc.runTo(soc.time.cycles + 100 * cycles);
    expect((read(DMA) - pointers) / 4).toBe(100);
  });

  it('refills a FIFO seven cycles after a word leaves it', () => {
    const { write, read, cyclesUntil } = idleChip();
    write(DMA, SOURCE, PIO0 + 0x10, 100, (2 << 2) | 1);
    const isFull = () => read(PIO0 + 0x0c) === 4;
    cyclesUntil(isFull);
    write(PIO0 + 0xd8, 0x80a0);
    expect(cyclesUntil(isFull)).toBe(7);
  });

  it('holds up the others while it reads the flash directly', () => {
    const { write, read, cyclesUntil } = idleChip();
    write(DMA, 0x14000000, TARGET + 4, 1, UNPACED_WORDS);
    write(DMA + 0x40, SOURCE, TARGET, 3, UNPACED_WORDS | (1 << 13));
    // After a reset the QMI reads a word with 64 clocks of four cycles.
    expect(cyclesUntil(() => read(DMA + 0x48) === 0)).toBeGreaterThan(256);
  });

  it('delays a core that wants the same SRAM bank, and no other', () => {
    const cyclesOfLoop = (code: number) => {
      const { soc, write } = idleChip();
      const [core] = soc.cores;
      core.reset();
      // SUBS r0, #1; BNE back; WFI
      write(code, 0xd1fd3801, 0xbf30);
      core.pc = code;
      core.r[0] = 100;
      write(DMA, SOURCE, TARGET, 1000, UNPACED_WORDS);
      soc.runTo(1000);
      return core.awakeCycles;
    };
    expect(cyclesOfLoop(SOURCE + 0x108)).toBe(300);
    expect(cyclesOfLoop(SOURCE + 0x100)).toBe(400);
  });
});

it('saves the command of each flash read in continuous read mode', () => {
  const { soc, write, read } = idleChip();
  const cyclesOfRead = () => {
    soc.runTo(soc.time.cycles + 500);
    soc.bus.waitCycles = 0;
    read(0x14000000);
    return soc.bus.waitCycles;
  };
  write(QMI + 12, 2, 0x492a8, 0xa0eb);
  const withCommand = cyclesOfRead();
  write(QMI + 16, 0x482a8);
  expect(withCommand - cyclesOfRead()).toBe(2 * 8);
  write(QMI + 16, 0x492a8);
  expect(cyclesOfRead).toThrow('flash-read-mode');
});

it('counts a change of flash timing before the last read has cooled down', () => {
  const { soc, write, read } = idleChip();
  const [timing, directBusy] = [QMI + 0x0c, () => (read(QMI) & 2) !== 0];
  read(0x14000000);
  expect(directBusy()).toBe(true);
  write(timing, 0x40000003);
  write(timing, 0x40000103);
  soc.runTo(soc.time.cycles + 500);
  expect(directBusy()).toBe(false);
  write(timing, 0x40000203);
  expect(soc.qmi.earlyTimingChanges).toBe(1);
});
