// Just enough of 32-bit little-endian ELF to take the flash image and the symbols from the linked runtime.

const PT_LOAD = 1;
const SHT_SYMTAB = 2;
const STT_FUNC = 2;
const SYMBOL_BYTES = 16;

export interface ElfSymbol {
  name: string;
  address: number;
  size: number;
  isFunction: boolean;
}

function tableOffsets(elf: Buffer, startAt: number, sizeAt: number): number[] {
  const start = elf.readUInt32LE(startAt);
  return Array.from({ length: elf.readUInt16LE(sizeAt + 2) }, (_, index) => start + index * elf.readUInt16LE(sizeAt));
}

/** The bytes that the program loads from `base` up. */
export function loadImage(elf: Buffer, base: number): Uint8Array {
  const segments = tableOffsets(elf, 0x1c, 0x2a)
    .filter((header) => elf.readUInt32LE(header) === PT_LOAD && elf.readUInt32LE(header + 16) > 0)
    .map((header) => {
      const from = elf.readUInt32LE(header + 4);
      return {
        offset: elf.readUInt32LE(header + 12) - base,
        bytes: elf.subarray(from, from + elf.readUInt32LE(header + 16)),
      };
    });
  const image = new Uint8Array(Math.max(...segments.map(({ offset, bytes }) => offset + bytes.length)));
  for (const { offset, bytes } of segments) image.set(bytes, offset);
  return image;
}

export function readSymbols(elf: Buffer): ElfSymbol[] {
  const sections = tableOffsets(elf, 0x20, 0x2e);
  const table = sections.find((header) => elf.readUInt32LE(header + 4) === SHT_SYMTAB);
  if (table === undefined) return [];
  const names = elf.readUInt32LE(sections[elf.readUInt32LE(table + 24)] + 16);
  return Array.from({ length: elf.readUInt32LE(table + 20) / SYMBOL_BYTES }, (_, index) => {
    const entry = elf.readUInt32LE(table + 16) + index * SYMBOL_BYTES;
    const name = names + elf.readUInt32LE(entry);
    const isFunction = (elf[entry + 12] & 0xf) === STT_FUNC;
    return {
      name: elf.toString('latin1', name, elf.indexOf(0, name)),
      // Bit 0 of a function's value only marks it as Thumb code.
      address: elf.readUInt32LE(entry + 4) - Number(isFunction),
      size: elf.readUInt32LE(entry + 8),
      isFunction,
    };
  });
}
