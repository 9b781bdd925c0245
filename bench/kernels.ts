// The same kernels on wasm3, compiled ahead of time, and as plain C, on the virtual board.
import { basename } from 'node:path';
import { compileFirmware } from '../scripts/cross-compile/index.ts';
import { translateKernels } from '../scripts/cross-compile/kernels.ts';
import { mergeDataSegments } from '../scripts/cross-compile/merge-data.ts';
import { KERNEL_FLAGS, linkProgram, runtimeUnits } from '../scripts/cross-compile/runtime.ts';
import { assembleImage } from '../tools/build/uf2/layout.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { packagePath } from '../tools/common/paths.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';
import { type Section, symbolAddress } from './support.ts';

const JOBS = ['Decode a picture line', 'Pack a line', 'CRC-18 of a line'];
const SOURCE = ['bench/kernels/kernels.ts'];
const LIMIT_RATIO = 1.2;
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
  const { wasm } = await compileFirmware('control', SOURCE);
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
    return [job, interpreted, compiled, plain, (compiled / plain).toFixed(2)];
  });
  return {
    title: 'Kernels, in cycles (emulated)',
    columns: ['Job', 'wasm3', 'Ahead of time', 'Plain C', 'Ratio to C'],
    rows,
    misses,
  };
}
