// AssemblyScript keeps a string constant as UTF-16 behind a 20-byte header, aligned to 16. In the control firmware this
// makes each its UTF-8 bytes and a zero, a third of the size. firmware/common/text/text.ts reads them.
import { Compiler, type Program } from 'assemblyscript';
import binaryen from 'assemblyscript/binaryen';
import { CompileError } from '../../tools/build/compilers/assemblyscript.ts';

/** The compiler's one way of placing a string constant. Its addresses are opaque 64-bit values. */
interface StringPlacer {
  program: Program;
  ensureStaticStringPtr(text: string): unknown;
  addAlignedMemorySegment(bytes: Uint8Array, alignment: number): { offset: unknown };
}

const addressesIn = new WeakMap<Program, Map<string, unknown>>();

const placer = Compiler.prototype as unknown as StringPlacer;
const placeUnpacked = placer.ensureStaticStringPtr;
if (!placeUnpacked) throw new Error('the AssemblyScript compiler no longer has ensureStaticStringPtr');

placer.ensureStaticStringPtr = function (text) {
  const addresses = addressesIn.get(this.program);
  if (!addresses) return placeUnpacked.call(this, text);
  if (!addresses.has(text)) addresses.set(text, this.addAlignedMemorySegment(Buffer.from(`${text}\0`), 1).offset);
  return addresses.get(text);
};

export const PACK_STRINGS = {
  afterInitialize(program: Program): void {
    addressesIn.set(program, new Map());
  },

  /** The library's string methods would misread packed bytes. */
  afterCompile(module: binaryen.Module): void {
    for (let index = 0; index < module.getNumFunctions(); index++) {
      const { name } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
      if (name.startsWith('~lib/string/')) {
        throw new CompileError(`the control firmware uses ${name}; its strings are packed, so read them with Text`);
      }
    }
  },
};
