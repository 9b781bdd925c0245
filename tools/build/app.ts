// A user's AssemblyScript → a module for the board's sandbox.
import { basename, dirname, resolve } from 'node:path';
import { crc32 } from 'node:zlib';
import { ENGINE } from '../../board/chip/engine.ts';
import { InputError } from '../common/errors.ts';
import { readInput } from '../common/files.ts';
import { packagePath } from '../common/paths.ts';
import { warn } from '../common/terminal.ts';
import { decodeSource } from '../common/text.ts';
import { type Compiled, CompileError, compileAssemblyScript, wasmInterface } from './compilers/assemblyscript.ts';
import { codeSurelyFits, stackSurelyFits } from './compilers/footprint.ts';
import { INLINE_ACCESSORS, inlineSmallFunctions } from './compilers/inlining.ts';
import { controlModuleName, prebuilt } from './prebuilt.ts';

const SOURCE_LIMIT_BYTES = 1 << 20;
const CRC_BYTES = 4;
const ENTRY_POINTS = ['setup', 'frame'];

/** The board checks the CRC-32 at a module's end before it compiles it. */
export function sealModule(wasm: Uint8Array): Uint8Array {
  const crc = Buffer.alloc(CRC_BYTES);
  crc.writeUInt32LE(crc32(wasm));
  return Buffer.concat([wasm, crc]);
}

function compileWith(transforms: object[], path: string, options: string[]): Promise<Compiled> {
  // The compiler wants a name that ends in .ts, and UTF-8.
  const entry = `${basename(path).replace(/\.ts$/, '')}.ts`;
  const source = decodeSource(readInput(path, SOURCE_LIMIT_BYTES), path);
  return compileAssemblyScript(
    [
      ...[`./${entry}`, '--baseDir', dirname(resolve(path)), '--config', packagePath('firmware/app/asconfig.json')],
      ...['--lib', packagePath('firmware/app'), ...options],
    ],
    { [entry]: source },
    transforms,
  );
}

/** Compiles for the sandbox, as small as can be: `linecast/app` can be imported, and memory is never collected. */
export function compileForSandbox(path: string, ...options: string[]): Promise<Compiled> {
  return compileWith([], path, options);
}

/** The same, with array accesses and small functions inlined. Its data takes no more memory, but its code does. */
export async function compileForSpeed(path: string): Promise<Pick<Compiled, 'wasm' | 'text'>> {
  return inlineSmallFunctions((await compileWith([INLINE_ACCESSORS], path, [])).wasm);
}

/** Inlining must never be the reason why an app does not fit. */
async function compileToFit(path: string): Promise<Pick<Compiled, 'wasm' | 'text'>> {
  const fast = await compileForSpeed(path);
  if (codeSurelyFits(fast.wasm, fast.text) && stackSurelyFits(fast.text)) return fast;
  return compileForSandbox(path, '--textFile', 'module.wat');
}

const FLOAT_INSTRUCTION = /^[ (]*(f32|f64)\.|^[ (]*i\d\d\.\w+_f(32|64)/m;

/** Where the user's own code first uses floating point, going by the source positions in an unoptimised build. */
async function locateFloat(path: string): Promise<string> {
  const { text } = await compileForSandbox(
    path,
    '--textFile',
    'module.wast',
    '--sourceMap',
    '--debug',
    '--optimizeLevel',
    '0',
    '--shrinkLevel',
    '0',
  );
  const stretch = text
    .split(';;@ ')
    .find((part) => /^[^~(]/.test(part) && FLOAT_INSTRUCTION.test(part.split('(func')[0]));
  const [, file, line] = /^(?:\.\/)?(.*):(\d+):\d+$/m.exec(stretch ?? '') ?? [];
  return file ? `${file} line ${line}` : 'a library function that it calls';
}

/** Whether two names differ, apart from case and underscores, by at most a letter or a swap of two. */
function areAlike(given: string, wanted: string): boolean {
  const name = given.toLowerCase().replaceAll('_', '');
  const shortened = (text: string): string[] => [
    text,
    ...[...text].map((_, at) => text.slice(0, at) + text.slice(at + 1)),
  ];
  return shortened(name).some((rest) => shortened(wanted).includes(rest));
}

function warnOfNearMisses(path: string, exported: string[]): void {
  for (const wanted of ENTRY_POINTS.filter((name) => !exported.includes(name))) {
    const given = exported.find((name) => areAlike(name, wanted));
    if (given) warn(`${path} exports ${given}, which the board never calls; did you mean ${wanted}?`);
  }
}

function checkInterface(path: string, wasm: Uint8Array): void {
  const { imports, exports } = wasmInterface(wasm);
  const offered = WebAssembly.Module.exports(new WebAssembly.Module(prebuilt(controlModuleName()))).map(
    ({ name }) => name,
  );
  for (const { module, name } of imports) {
    if (!offered.includes(`app${name[0].toUpperCase()}${name.slice(1)}`)) {
      throw new CompileError(
        `it needs ${module}.${name}, which the board does not have; an app can call only linecast/app`,
      );
    }
  }
  warnOfNearMisses(
    path,
    exports.map(({ name }) => name),
  );
  const [setup, frame] = ENTRY_POINTS.map((wanted) => exports.find(({ name }) => name === wanted));
  if ((!setup && !frame) || (setup?.parameters ?? 0) > 0 || (frame?.parameters ?? 0) > 1) {
    throw new CompileError('it must export setup(): void, frame(count: u32): void, or both');
  }
}

export async function compileApp(path: string): Promise<Uint8Array> {
  try {
    const { wasm, text } = await compileToFit(path);
    if (FLOAT_INSTRUCTION.test(text)) {
      throw new CompileError(
        `${await locateFloat(path)} uses floating point, which the board's interpreter does not have`,
      );
    }
    checkInterface(path, wasm);
    const module = sealModule(wasm);
    if (module.length > ENGINE.APP_MODULE_BYTES) {
      throw new CompileError(`it is ${module.length} bytes when compiled, and the limit is ${ENGINE.APP_MODULE_BYTES}`);
    }
    if (!codeSurelyFits(wasm, text) && (await import('./app-trial.ts')).hasTooMuchCode(module)) {
      throw new CompileError("it has too much code to fit in the board's memory; use fewer or shorter functions");
    }
    return module;
  } catch (error) {
    if (!(error instanceof CompileError)) throw error;
    throw new InputError(`cannot compile ${path}:${error.message.includes('\n') ? '\n' : ' '}${error.message}`);
  }
}
