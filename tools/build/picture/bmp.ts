// Windows and OS/2 bitmaps, which the image library does not read: 1 to 32 bits, palettes, bit fields and run lengths.
import type { Size } from './raster.ts';

const FILE_HEADER_BYTES = 14;
const CORE_HEADER_BYTES = 12;
const HEADER_SIZES = [CORE_HEADER_BYTES, 40, 52, 56, 64, 108, 124];
const Coding = { plain: 0, runs8: 1, runs4: 2, fields: 3, alphaFields: 6 };
const PLAIN_MASKS: Record<number, number[]> = { 16: [0x7c00, 0x3e0, 0x1f, 0], 24: [0xff0000, 0xff00, 0xff, 0] };

interface Bmp extends Size {
  /** Red, green, blue and alpha, from the top row. It throws if the file is damaged or of a rare kind. */
  decode(): Uint8Array;
}

export function isBmp(bytes: Buffer): boolean {
  return bytes.length >= 18 && bytes.toString('latin1', 0, 2) === 'BM' && HEADER_SIZES.includes(bytes.readUInt32LE(14));
}

function requireBytes(bytes: Buffer, end: number): void {
  if (end > bytes.length) throw new Error(`it has ${bytes.length} bytes, and needs ${end}`);
}

/** Calls `put` for each pixel that the runs give, with rows in the order of the file. */
function expandRuns(
  data: Buffer,
  bits: number,
  height: number,
  put: (x: number, row: number, index: number) => void,
): void {
  const indexIn = (byte: number, n: number): number => (bits === 8 ? byte : n & 1 ? byte & 15 : byte >> 4);
  for (let at = 0, x = 0, row = 0; row < height; ) {
    if (at + 2 > data.length) throw new Error('its pixels end early');
    const [count, code] = [data[at++], data[at++]];
    if (count > 0) {
      for (let n = 0; n < count; n++) put(x++, row, indexIn(code, n));
    } else if (code === 0) {
      [x, row] = [0, row + 1];
    } else if (code === 1) {
      return;
    } else if (code === 2) {
      [x, row] = [x + data[at++], row + data[at++]];
    } else {
      for (let n = 0; n < code; n++) put(x++, row, indexIn(data[at + ((n * bits) >> 3)], n));
      at += 2 * Math.ceil((code * bits) / 16);
    }
  }
}

export function openBmp(bytes: Buffer): Bmp {
  const headerBytes = bytes.readUInt32LE(14);
  const isCore = headerBytes === CORE_HEADER_BYTES;
  const paletteAt = FILE_HEADER_BYTES + headerBytes;
  requireBytes(bytes, paletteAt);
  const width = isCore ? bytes.readUInt16LE(18) : bytes.readInt32LE(18);
  const signedHeight = isCore ? bytes.readUInt16LE(20) : bytes.readInt32LE(22);
  const height = Math.abs(signedHeight);
  const bits = bytes.readUInt16LE(isCore ? 24 : 28);
  const coding = isCore ? Coding.plain : bytes.readUInt32LE(30);
  const dataAt = bytes.readUInt32LE(10);
  if (width <= 0 || height === 0) throw new Error(`its size is ${width}x${height}`);
  const hasFields = coding === Coding.fields || coding === Coding.alphaFields;
  const hasRuns = (coding === Coding.runs8 && bits === 8) || (coding === Coding.runs4 && bits === 4);
  const depths = hasFields ? [16, 32] : coding === Coding.plain ? [1, 2, 4, 8, 16, 24, 32] : [];
  if (!hasRuns && !depths.includes(bits)) throw new Error(`unsupported BMP of ${bits} bits, compression ${coding}`);

  function readMasks(): number[] {
    if (!hasFields) return PLAIN_MASKS[Math.min(bits, 24)];
    const hasAlpha = headerBytes >= 56 || coding === Coding.alphaFields;
    return [0, 1, 2, 3].map((n) => (n < 3 || hasAlpha ? bytes.readUInt32LE(54 + 4 * n) : 0));
  }

  function decode(): Uint8Array {
    const stride = 4 * Math.ceil((width * bits) / 32);
    requireBytes(bytes, dataAt + (hasRuns ? 0 : stride * (height - 1) + Math.ceil((width * bits) / 8)));
    const rgba = new Uint8Array(4 * width * height);
    const masks = bits > 8 ? readMasks() : [];
    const placeOf = (x: number, row: number): number => 4 * (width * (signedHeight < 0 ? row : height - 1 - row) + x);
    const putIndex = (x: number, row: number, index: number): void => {
      const entry = paletteAt + index * (isCore ? 3 : 4);
      if (entry + 3 > dataAt) throw new Error(`its palette has no colour ${index}`);
      for (let n = 0; n < 3 && x < width; n++) rgba[placeOf(x, row) + n] = bytes[entry + 2 - n];
    };
    if (hasRuns) expandRuns(bytes.subarray(dataAt), bits, height, putIndex);
    for (let row = 0; row < height && !hasRuns; row++) {
      for (let x = 0; x < width; x++) {
        const at = dataAt + row * stride + Math.floor((x * bits) / 8);
        if (bits <= 8) {
          putIndex(x, row, (bytes[at] >> (8 - bits - ((x * bits) & 7))) & ((1 << bits) - 1));
          continue;
        }
        const value = bytes.readUIntLE(at, bits / 8);
        for (let n = 0; n < 4; n++)
          rgba[placeOf(x, row) + n] = Math.round((255 * ((value & masks[n]) >>> 0)) / (masks[n] || 1));
      }
    }
    // With no alpha, or with the fourth byte left at 0 throughout, the picture is opaque.
    if (!rgba.some((value, at) => at % 4 === 3 && value > 0))
      for (let at = 3; at < rgba.length; at += 4) rgba[at] = 255;
    return rgba;
  }

  return { width, height, decode };
}
