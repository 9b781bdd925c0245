// Makes an app faster on wasm3, where a call costs as much as a dozen other operations.
import { Compiler, DecoratorFlags, type Function as Instance, type Node, type Program } from 'assemblyscript';
import binaryen from 'assemblyscript/binaryen';

/** In Binaryen's units, which are about one for each instruction. */
const INLINED_SIZE = 60;
/** `array[index]`, read or written, on the library's arrays. */
const ACCESSOR = /^~lib\/(staticarray|array|typedarray)\/.*#__(get|set)$/;
/** The compiler leaves the first kilobyte of memory unused. Names of files go there, and so cost the app nothing. */
const NAMES_START = 512;
const NAMES_END = 1024;
const STRING_LENGTH_BYTES = 4;

/** The parts of the compiler that are changed here. */
interface Internals {
  program: Program;
  module: Compiler['module'];
  memorySegments: { buffer: Uint8Array; offset: unknown }[];
  compileFunction(instance: Instance): boolean;
  compileCallDirect(instance: Instance, operands: unknown, site: Node, ...rest: unknown[]): number;
  makeCallDirect(instance: Instance, operands: unknown, site: Node, ...rest: unknown[]): number;
  makeStaticAbort(message: number, site: Node): number;
}

interface Compilation {
  /** The user's `array[index]` that is being compiled. */
  access?: Node;
  nameAddresses: Map<string, number>;
  nextName: number;
}

const compilations = new WeakMap<Program, Compilation>();
const internals = Compiler.prototype as unknown as Internals;

/** Where the file's name is as a string; undefined if there is no room left. */
function nameAddress(compiler: Internals, compilation: Compilation, name: string): number | undefined {
  const buffer = Buffer.concat([Buffer.alloc(STRING_LENGTH_BYTES), Buffer.from(name, 'utf16le')]);
  if (!compilation.nameAddresses.has(name) && compilation.nextName + buffer.length <= NAMES_END) {
    buffer.writeUInt32LE(2 * name.length);
    const { i64_new: toOffset } = globalThis as unknown as { i64_new(low: number): unknown };
    compiler.memorySegments.push({ buffer, offset: toOffset(compilation.nextName) });
    compilation.nameAddresses.set(name, compilation.nextName + STRING_LENGTH_BYTES);
    compilation.nextName += buffer.length;
  }
  return compilation.nameAddresses.get(name);
}

for (const method of ['compileCallDirect', 'makeCallDirect'] as const) {
  const call = internals[method];
  internals[method] = function (instance, operands, site, ...rest) {
    const compilation = compilations.get(this.program);
    if (!compilation || !ACCESSOR.test(instance.internalName) || site.range.source.isLibrary)
      return call.call(this, instance, operands, site, ...rest);
    const { access } = compilation;
    const { decoratorFlags } = instance;
    compilation.access = site;
    instance.decoratorFlags |= DecoratorFlags.Inline;
    const expression = call.call(this, instance, operands, site, ...rest);
    instance.decoratorFlags = decoratorFlags;
    compilation.access = access;
    return expression;
  };
}

const abortInLibrary = internals.makeStaticAbort;
internals.makeStaticAbort = function (message, site) {
  const compilation = compilations.get(this.program);
  const abort = this.program.abortInstance;
  const isInlined = (this as unknown as Compiler).currentFlow.isInline && site.range.source.isLibrary;
  const range =
    isInlined && ACCESSOR.test((this as unknown as Compiler).currentFlow.sourceFunction.internalName)
      ? compilation?.access?.range
      : undefined;
  const file = compilation && range && nameAddress(this, compilation, range.source.normalizedPath);
  if (!file || !abort || !this.compileFunction(abort)) return abortInLibrary.call(this, message, site);
  const { module } = this;
  const operands = [message, module.i32(file), module.i32(range.source.lineAt(range.start)), module.i32(0)];
  return module.block(null, [module.call(abort.internalName, operands, binaryen.none), module.unreachable()]);
};

/** A transform that puts an array's bounds check where the array is used, so that a failure names the user's line. */
export const INLINE_ACCESSORS = {
  afterInitialize(program: Program): void {
    compilations.set(program, { nameAddresses: new Map(), nextName: NAMES_START });
  },
};

/** Returns the module, and the same as text. */
export function inlineSmallFunctions(wasm: Uint8Array): { wasm: Uint8Array; text: string } {
  const module = binaryen.readBinary(wasm);
  const { MutableGlobals, SignExt, BulkMemory } = binaryen.Features;
  const usualSize = binaryen.getAlwaysInlineMaxSize();
  try {
    module.setFeatures(
      MutableGlobals | SignExt | BulkMemory | (binaryen.Features as unknown as Record<string, number>).BulkMemoryOpt,
    );
    binaryen.setAlwaysInlineMaxSize(INLINED_SIZE);
    module.runPasses(['inlining-optimizing', 'remove-unused-module-elements']);
    return { wasm: module.emitBinary(), text: module.emitText() };
  } finally {
    binaryen.setAlwaysInlineMaxSize(usualSize);
    module.dispose();
  }
}
