import { readFile } from 'node:fs/promises';
import { normalize, resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { claimInput } from '../../common/claims.ts';
import { InputError } from '../../common/errors.ts';
import { decodeSource } from '../../common/text.ts';

export interface Compiled {
  wasm: Uint8Array;
  /** The declarations of the module's exports, when `--bindings raw` was among the arguments. */
  declarations: string;
  /** The module as text, when `--textFile` was. */
  text: string;
  /** Every file that the compiler looked for, found or not. */
  sources: string[];
}

/** A compile that failed. The message holds the compiler's own diagnostics. */
export class CompileError extends Error {}

const CRASH_BANNER = 'the AssemblyScript compiler has crashed';
let lastRun: Promise<unknown> = Promise.resolve();

function crashError(report: string): CompileError {
  const cause = /Error: (.+)/.exec(report)?.[1] ?? 'no cause given';
  return new CompileError(`the AssemblyScript compiler itself failed on this code (${cause}); write it more simply`);
}

/**
 * When the compiler crashes, it prints a stack with console.error and then ends the process. Throwing from that print
 * is the only way to stop it. Runs take turns, so that each puts back the console that it found.
 */
function runCompiler(...parameters: Parameters<typeof asc.main>): ReturnType<typeof asc.main> {
  const run = lastRun.then(async () => {
    const print = console.error;
    console.error = (...parts: unknown[]): void => {
      if (typeof parts[0] === 'string' && parts[0].includes(CRASH_BANNER)) throw crashError(parts[0]);
      print(...parts);
    };
    try {
      return await asc.main(...parameters);
    } catch (error) {
      throw error instanceof CompileError || error instanceof InputError ? error : crashError(String(error));
    } finally {
      console.error = print;
    }
  });
  lastRun = run.catch(() => undefined);
  return run;
}

/** Null where there is no such file: the compiler tries several places for each import. */
async function readSource(path: string): Promise<string | null> {
  const bytes = await readFile(path).catch(() => null);
  if (!bytes) return null;
  claimInput(path);
  return decodeSource(bytes, path);
}

/** Runs the AssemblyScript compiler with command-line arguments. It writes no file; `sources` stand in for files. */
export async function compileAssemblyScript(
  args: string[],
  sources: Record<string, string> = {},
  transforms: object[] = [],
): Promise<Compiled> {
  const compiled: Compiled = { wasm: new Uint8Array(), declarations: '', text: '', sources: [] };
  const { error, stderr } = await runCompiler([...args, '--outFile', 'module.wasm', '--noColors'], {
    transforms: transforms as asc.Transform[],
    readFile(name, folder) {
      compiled.sources.push(resolve(folder, name));
      return sources[normalize(name)] ?? readSource(resolve(folder, name));
    },
    writeFile(name, contents) {
      if (name.endsWith('.wasm')) compiled.wasm = contents as Uint8Array;
      if (/\.was?t$/.test(name)) compiled.text = contents as string;
      if (name.endsWith('.d.ts')) compiled.declarations = contents as string;
    },
  });
  if (error) throw new CompileError(stderr.toString().trim() || error.message);
  return compiled;
}

export interface WasmFunction {
  /** Empty for an export. */
  module: string;
  name: string;
  parameters: number;
  hasResult: boolean;
}

export interface WasmInterface {
  imports: WasmFunction[];
  exports: WasmFunction[];
}

function describe(reference: binaryen.FunctionRef, exportName?: string): WasmFunction {
  const { module, base, params, results } = binaryen.getFunctionInfo(reference);
  const name = exportName ?? base ?? '';
  const parameters = binaryen.expandType(params);
  if ([...parameters, ...binaryen.expandType(results)].some((type) => type !== binaryen.i32)) {
    throw new CompileError(`${name} may take and return only 32-bit integers`);
  }
  return { module: module ?? '', name, parameters: parameters.length, hasResult: results !== binaryen.none };
}

/** The functions that a module imports and exports. */
export function wasmInterface(wasm: Uint8Array): WasmInterface {
  const module = binaryen.readBinary(wasm);
  try {
    const functions = Array.from({ length: module.getNumFunctions() }, (_, index) => module.getFunctionByIndex(index));
    const exports = Array.from({ length: module.getNumExports() }, (_, index) =>
      binaryen.getExportInfo(module.getExportByIndex(index)),
    );
    return {
      imports: functions
        .filter((reference) => binaryen.getFunctionInfo(reference).module)
        .map((reference) => describe(reference)),
      exports: exports
        .filter(({ kind }) => kind === binaryen.ExternalFunction)
        .map(({ name, value }) => describe(module.getFunction(value), name)),
    };
  } finally {
    module.dispose();
  }
}
