// The datasheet does not say whether a side-set is asserted in an instruction's delay cycles. The pins must not care.
import { expect, test } from 'vitest';
import { FORMATS } from '../../board/signal/formats.ts';
import { assemble } from '../../tools/build/generate/pio-assembler.ts';
import { planeProgram } from '../../tools/build/generate/pio-programs.ts';
import { boardWith, Rig } from '../support/rig.ts';

const CYCLES = 60_000;

/** A board that has not run yet, with the plane program in its flash changed by `edit`. */
async function boardFor(settings, edit = (source) => source) {
  const { board } = await boardWith(settings);
  const { source } = planeProgram(FORMATS.find(({ name }) => name === settings.format));
  const [before, after] = [source, edit(source)].map((text) =>
    Buffer.from(Uint16Array.from(assemble(text).opcodes).buffer),
  );
  const flash = Buffer.from(board.flash.buffer, board.flash.byteOffset, board.flash.length);
  expect(flash.includes(before)).toBe(true);
  for (let at = flash.indexOf(before); at >= 0; at = flash.indexOf(before, at + 1)) after.copy(flash, at);
  return board;
}

/** Every change of the pins, from power-on into the signal's first lines, and then what the clock goes on to do. */
function record(board, sideSetsInDelays) {
  if (sideSetsInDelays) board.assertSideSetInDelays();
  const edges = [];
  board.onEdge((seconds, levels) => edges.push(seconds, levels));
  expect(board.runUntil(() => board.wire.risingEdges > 0, 1)).toBe(true);
  board.resetWire();
  board.run(CYCLES);
  return { edges: Buffer.from(Float64Array.from(edges).buffer), wire: board.wire };
}

test.each([
  ['625i50', 'pico', 4],
  ['625p50', 'pico', 2],
  ['625p100', 'pico', 2],
  ['576i50', 'adv7391', 4],
  ['720p60', 'hdmi', 2],
])('%s on %s has the same pins under both readings', async (format, board, cyclesPerClock) => {
  const first = record(await boardFor({ format, board }), false);
  const second = record(await boardFor({ format, board }), true);
  expect(second.edges.equals(first.edges)).toBe(true);
  const half = cyclesPerClock / 2;
  expect(second.wire).toMatchObject({
    risingEdges: CYCLES / cyclesPerClock,
    minHighCycles: half,
    maxHighCycles: half,
    minLowCycles: half,
    maxLowCycles: half,
    ...(board === 'pico' && { complementErrors: 0 }),
    strayDataChanges: 0,
  });
});

test('a program that rests in the delay of its side-set loses half of its pulses under one reading', async () => {
  const restInDelays = (source) =>
    source.replace(
      /jmp rest_(\w+) +side 1 \[0\]/g,
      (_, word) => `${word === 'first' ? 'out pc, 2' : `jmp ${word}`} side 1 [2]`,
    );
  expect(record(await boardFor({ format: '625p50' }, restInDelays), false).wire.risingEdges).toBe(CYCLES / 2);
  expect(record(await boardFor({ format: '625p50' }, restInDelays), true).wire.risingEdges).toBe(CYCLES / 4);
});

test("selftest fails when one machine's pulses are missing, though every word is right", async () => {
  const holdHigh = (source) => source.replaceAll('[3]', 'side 1 [3]');
  const board = await boardFor({ format: '625i50' }, holdHigh);
  expect((record(board, false).wire.risingEdges / CYCLES) * board.systemClockHz).toBe(18.5625e6);
  board.onEdge(undefined);
  const lines = new Rig(board).send('selftest');
  expect(lines).toEqual(expect.arrayContaining(['wrong samples: 0', 'clock: pulses are missing']));
  expect(lines.at(-1)).toBe('error: the clock pair is faulty');
});
