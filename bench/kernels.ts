// The same kernels on wasm3 (built as an app is), compiled ahead of time, and as plain C; and an app's loop.
import { basename } from 'node:path';
import { compileFirmware } from '../scripts/cross-compile/index.ts';
import { translateKernels } from '../scripts/cross-compile/kernels.ts';
import { mergeDataSegments } from '../scripts/cross-compile/merge-data.ts';
import { KERNEL_FLAGS, linkProgram, runtimeUnits } from '../scripts/cross-compile/runtime.ts';
import { compileForSpeed } from '../tools/build/app.ts';
import { buildImage } from '../tools/build/image.ts';
import { assembleImage } from '../tools/build/uf2/layout.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { packagePath } from '../tools/common/paths.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';
import { type Section, symbolAddress } from './support.ts';

const JOBS = ['Decode a picture line', 'Pack a line', 'CRC-18 of a line'];
const SOURCE = ['bench/kernels/kernels.ts'];
const LIMIT_RATIO = 1.2;
const WASM3_LIMIT_RATIO = 25;
/** The steps of bench/kernels/app-loop.ts, and the cycles that each takes when version 0.1.0 builds and runs it. */
const APP_STEPS = 2000;
const RELEASED_STEP_CYCLES = 2141;
const LEAST_SPEED_UP = 3.5;
const RENAME_INIT = '-Dkernel_init=bench_init';

async function buildHarness(elfPath: string): Promise<Uint8Array> {
  const base = packagePath('build/generated/bench_kernel');
  translateKernels((await compileFirmware('kernel', SOURCE)).wasm, base);
  const units = [
    ...runtimeUnits().filter(({ path }) => basename(path) !== 'main.c'),
    { path: `${base}.c`, flags: [...KERNEL_FLAGS, RENAME_INIT] },
    { path: packagePath('bench/kernels/harness.c'), flags: ['-Os', RENAME_INIT] },
    { path: packagePath('bench/kernels/plain.c'), flags: ['-O2'] },
  ];
  const none = new Uint8Array();
  const { wasm } = await compileForSpeed(packagePath(SOURCE[0]));
  return assembleImage({
    runtime: await linkProgram(units, elfPath),
    control: mergeDataSegments(wasm),
    settings: none,
    app: none,
    picture: none,
  }).uf2;
}

export async function benchKernels(): Promise<Section> {
  const elfPath = packagePath('build/bench.elf');
  const board = new VirtualBoard({ flash: uf2ToFlash(await buildHarness(elfPath)) });
  const results = symbolAddress('results', elfPath);
  if (!board.runUntil(() => board.readWord(results) === 1, 1)) throw new Error('the kernel benchmark did not finish');

  const misses: string[] = [];
  const rows = JOBS.map((job, index) => {
    const word = (way: number, field: number): number =>
      board.readWord(results + 4 + 8 * (3 * index + way) + 4 * field);
    const [interpreted, compiled, plain] = [0, 1, 2].map((way) => word(way, 0));
    if (word(0, 1) !== word(2, 1) || word(1, 1) !== word(2, 1)) misses.push(`${job}: the three results differ`);
    if (compiled > LIMIT_RATIO * plain) misses.push(`${job}: over ${LIMIT_RATIO} times plain C`);
    if (interpreted > WASM3_LIMIT_RATIO * plain)
      misses.push(`${job}: over ${WASM3_LIMIT_RATIO} times plain C on wasm3`);
    return [job, interpreted, compiled, plain, (interpreted / plain).toFixed(1), (compiled / plain).toFixed(2)];
  });
  return {
    title: 'Kernels, in cycles (emulated)',
    columns: ['Job', 'wasm3', 'Ahead of time', 'Plain C', 'wasm3 / C', 'Ahead of time / C'],
    rows,
    misses,
  };
}

/** `setup` runs before the signal starts, so nothing interrupts it. */
export async function benchApp(): Promise<Section> {
  const { uf2 } = await buildImage({ app: packagePath('bench/kernels/app-loop.ts') });
  const board = new VirtualBoard({ flash: uf2ToFlash(uf2) });
  const timer = board.timeFunction(symbolAddress('chip_sandbox_setup'), 0);
  let log = '';
  board.runUntil(() => {
    log += board.uart.takeText();
    return timer.worstCycles > 0 && log.includes('\n');
  }, 0.3);
  const stepCycles = timer.worstCycles / APP_STEPS;
  const speedUp = RELEASED_STEP_CYCLES / stepCycles;
  const misses = log === '# app: last 474\r\n' ? [] : [`the app's loop gave ${JSON.stringify(log)}`];
  if (!(speedUp >= LEAST_SPEED_UP)) misses.push(`the app's loop is under ${LEAST_SPEED_UP} times as fast as in 0.1.0`);
  return {
    title: "An app's loop with a call, an array read and an array write (emulated)",
    columns: ['Cycles a step', 'In 0.1.0', 'Times as fast'],
    rows: [[Math.round(stepCycles), RELEASED_STEP_CYCLES, speedUp.toFixed(1)]],
    misses,
  };
}
