// The virtual monitors' EDIDs, in the layout of VESA E-EDID 1.3 and CTA-861. No real product has them.
import { CTA_FORMATS, type CtaFormat } from '../cta-861.ts';

export const BLOCK_BYTES = 128;
export const EDID_HEADER = [0x00, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0x00];
/** The primaries and white of BT.709 and sRGB. */
const CHROMATICITY = [0xee, 0x91, 0xa3, 0x54, 0x4c, 0x99, 0x26, 0x0f, 0x50, 0x54];
const [WIDTH_CM, HEIGHT_CM] = [48, 27];

function block(bytes: number[]): number[] {
  const padded = [...bytes, ...Array(BLOCK_BYTES - 1 - bytes.length).fill(0)];
  return [...padded, -padded.reduce((sum, byte) => sum + byte) & 0xff];
}

function detailedTiming(vic: number): number[] {
  const format = CTA_FORMATS.find((each) => each.vic === vic) as CtaFormat;
  const { width, hFront, hSync, height, vFront, vSync } = format;
  const pair = (first: number, second: number) => [first & 255, second & 255, ((first >> 8) << 4) | (second >> 8)];
  const clock = Math.round(format.clockHz / 1e4);
  return [
    ...[clock & 255, clock >> 8],
    ...pair(width, hFront + hSync + format.hBack),
    ...pair(height, vFront + vSync + format.vBack),
    ...[hFront & 255, hSync & 255, (vFront << 4) | vSync, ((hFront >> 8) << 6) | ((hSync >> 8) << 4)],
    ...pair(10 * WIDTH_CM, 10 * HEIGHT_CM),
    ...[0, 0, (format.interlaced ? 0x80 : 0) | (format.syncsPositive ? 0x1e : 0x18)],
  ];
}

function descriptor(tag: number, data: number[]): number[] {
  return [0, 0, 0, tag, 0, ...[...data, 0x0a, ...Array(12).fill(0x20)].slice(0, 13)];
}

/** `ranges` are the least and most field rate in Hz and line rate in kHz. */
function baseBlock(name: string, ranges: number[], extensions: number): number[] {
  const maker = [...'LNC'].reduce((code, letter) => (code << 5) | (letter.charCodeAt(0) - 64), 0);
  return block([
    ...EDID_HEADER,
    ...[maker >> 8, maker & 255, 1, 0, 0, 0, 0, 0, 1, 30, 1, 3],
    ...[0x80, WIDTH_CM, HEIGHT_CM, 120, 0x0e],
    ...CHROMATICITY,
    // 640x480 at 60 Hz, and no standard timings.
    ...[0x20, 0, 0, ...Array(16).fill(1)],
    ...detailedTiming(16),
    ...detailedTiming(4),
    ...descriptor(0xfc, [...Buffer.from(name)]),
    ...descriptor(0xfd, [...ranges, 15, 0]),
    extensions,
  ]);
}

function hdmiEdid(name: string, vics: number[], hasYCbCr: boolean): Uint8Array {
  const dataBlock = (tag: number, data: number[]) => [(tag << 5) | data.length, ...data];
  const blocks = [
    ...dataBlock(2, vics),
    // Two channels of PCM at 32, 44.1 and 48 kHz, on a left and a right speaker.
    ...dataBlock(1, [0x09, 0x07, 0x07]),
    ...dataBlock(4, [0x01, 0, 0]),
    // HDMI's registration number, and the address of input 1.
    ...dataBlock(3, [0x03, 0x0c, 0x00, 0x10, 0x00]),
    // Video capabilities: selectable ranges, and no overscan.
    ...dataBlock(7, [0x00, hasYCbCr ? 0xca : 0x4a]),
  ];
  const extension = block([0x02, 3, 4 + blocks.length, hasYCbCr ? 0xf1 : 0xc1, ...blocks]);
  return Uint8Array.from([...baseBlock(name, [23, 61, 15, 68], 1), ...extension]);
}

const TELEVISION_VICS = [16, 31, 4, 19, 5, 20, 32, 33, 34, 2, 3, 17, 18, 6, 7, 21, 22, 1];
const television = hdmiEdid('Virtual TV', TELEVISION_VICS, true);

/** The first is the default. */
export const MONITOR_EDIDS = {
  television,
  /** An HDMI monitor that takes only RGB, and lists only 60 Hz. */
  rgb: hdmiEdid('Virtual RGB', [16, 4, 5, 2, 3, 1], false),
  dvi: Uint8Array.from(baseBlock('Virtual DVI', [50, 75, 30, 83], 0)),
  /** The television with one bit wrong. */
  'bad-edid': television.map((byte, index) => (index === 0x40 ? byte ^ 4 : byte)),
  'no-edid': undefined,
};
