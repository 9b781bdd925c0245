// The ADV7513's registers for a format and a monitor. Sections and tables are those of its programming guide, Rev. B.
import { HdmiFormat } from '../../../build/generated/drivers';
import { AudioChoice } from '../../../build/generated/settings';
import { Edid } from '../../common/edid';
import { Matrix } from '../../common/video/format';
import { currentFormat, isWidescreen } from '../rules/signal';
import { choice, Setting } from '../settings/values';
import { currentTiming, repeatsPixels, vicOf } from './hdmi-timing';
import { write, writeBytes, writePairs } from './port';

const MATRIX_BYTES: i32 = 24;

/** It also starts the chip reading the EDID. The TMDS outputs stay off until `sendFormat`. */
export function powerUp(): void {
  // biome-ignore format: a line for each job
  writePairs(memory.data<u8>([
    // Hot plug's flag is cleared first, so that it tells of any loss from here on.
    0x96, 0xc0, 0xa1, 0x3c, 0x41, 0x10,
    // Table 14's fixed values. 9D also leaves the input clock undivided.
    0x98, 0x03, 0x9a, 0xe0, 0x9c, 0x30, 0x9d, 0x61, 0xa2, 0xa4, 0xa3, 0xa4, 0xe0, 0xd0, 0xf9, 0x00,
    // The flag for a fetched EDID; no delay of the clock; hot plug from its pin alone; DE before sync adjustment.
    0x94, 0xc4, 0xba, 0x70, 0xd6, 0x80, 0xd0, 0x32,
    // N = 6144 for 48 kHz, with CTS measured; two channels of S/PDIF with no MCLK, and no I2S.
    0x02, 0x18, 0x0a, 0x11, 0x0b, 0x8e, 0x0c, 0x00, 0x73, 0x01,
    0xff,
  ]));
}

export function hasAudio(): bool {
  return choice(Setting.Audio) !== AudioChoice.Off;
}

export function sendsAudio(edid: Edid): bool {
  return edid.isHdmi && edid.takesAudio && hasAudio();
}

export function sends422(edid: Edid): bool {
  return edid.isHdmi && edid.takes422;
}

/** Tables 32 to 35: BT.709 and then BT.601, each to limited and then to full range. */
function writeMatrix(isBt601: bool, isFullRange: bool): void {
  // biome-ignore format: a line for each table
  const tables = memory.data<u8>([
    0xac, 0x53, 0x08, 0x00, 0x00, 0x00, 0x19, 0xd6, 0x1c, 0x56, 0x08, 0x00, 0x1e, 0x88, 0x02, 0x91, 0x1f, 0xff, 0x08, 0x00, 0x0e, 0x85, 0x18, 0xbe,
    0xe7, 0x34, 0x04, 0xad, 0x00, 0x00, 0x1c, 0x1b, 0x1d, 0xdc, 0x04, 0xad, 0x1f, 0x24, 0x01, 0x35, 0x00, 0x00, 0x04, 0xad, 0x08, 0x7c, 0x1b, 0x77,
    0xaa, 0xf8, 0x08, 0x00, 0x00, 0x00, 0x1a, 0x84, 0x1a, 0x6a, 0x08, 0x00, 0x1d, 0x50, 0x04, 0x23, 0x1f, 0xfc, 0x08, 0x00, 0x0d, 0xde, 0x19, 0x13,
    0xe6, 0x69, 0x04, 0xac, 0x00, 0x00, 0x1c, 0x81, 0x1c, 0xbc, 0x04, 0xad, 0x1e, 0x6e, 0x02, 0x20, 0x1f, 0xfe, 0x04, 0xad, 0x08, 0x1a, 0x1b, 0xa9,
  ]);
  writeBytes(0x18, tables + MATRIX_BYTES * (2 * i32(isBt601) + i32(isFullRange)), MATRIX_BYTES);
}

/** Four numbers of ten bits, high bit first, in five registers (4.3.6.2). */
function writeSyncs(first: i32, timing: HdmiFormat, vFront: i32): void {
  const packed = (u64(timing.hFront & 1023) << 30) | (u64(timing.hSync) << 20) | (u64(vFront) << 10) | timing.vSync;
  for (let index = 0; index < 5; index++) write(first + index, i32(packed >> (32 - 8 * index)));
}

/**
 * BT.656's 480i has 487 active lines, and its fields end 263 and 262 lines apart in the order that CTA-861's do not.
 * So the decoder's VSYNCs fall on lines 3 and 266.5, the DE generator starts 240 lines at 22 and at 285, and the syncs
 * are made again from that DE (4.3.6).
 */
function crop480i(timing: HdmiFormat): void {
  writeSyncs(0x30, timing, 2);
  // Table 26, with an interlace offset of 1.
  writeBytes(0x35, memory.data<u8>([0x1d, 0x92, 0x25, 0xa0, 0x0f, 0x00]), 6);
  writeSyncs(0xd7, timing, timing.vFront);
}

/** Sets everything that depends on the format, the audio or the monitor, and turns the outputs on. */
export function sendFormat(edid: Edid): void {
  const format = currentFormat();
  const timing = currentTiming();
  const vic = vicOf(timing);
  const is422 = sends422(edid);
  const isBt601 = format.matrix === Matrix.Bt601;
  const isWide = vic > 0 ? vic === timing.vic16By9 : isWidescreen();
  const crops = format.lastActiveOne - format.firstActiveOne >= i32(timing.rows);

  // 48 kHz, and embedded syncs on one bus or two; ten bits in style 1; interpolated chroma.
  write(0x15, format.isMultiplexed ? 0x24 : 0x22);
  write(0x16, is422 ? 0x99 : 0x18);
  write(0x17, (timing.hasNegativeSyncs ? 0x64 : 0x04) | (i32(isWide) << 1) | i32(crops));
  // A monitor expects limited range in a television format, and full range in any other and on DVI.
  if (is422) write(0x18, 0x46);
  else writeMatrix(isBt601, !edid.isHdmi || vic <= 1);
  if (crops) crop480i(timing);
  else writeSyncs(0x30, timing, timing.vFront);
  write(0xfa, (timing.hFront >> 10) << 5);
  write(0x41, crops ? 0x12 : 0x10);

  // The chip finds a CTA-861 format's code and repetition itself, once it is told of a low rate (4.3.3, 4.3.4).
  write(0xfb, vic >= 32 ? (vic - 31) << 1 : 0);
  write(0x3b, vic > 0 ? 0x80 : repeatsPixels(timing) ? 0xca : 0xc0);

  // The AVI InfoFrame asks for no overscan, and says that the picture fills the frame.
  write(0x4a, 0xc0);
  write(0x55, is422 ? 0x32 : 0x12);
  write(0x56, (is422 ? (isBt601 ? 0x40 : 0x80) : 0) | (isWide ? 0x28 : 0x18));
  write(0x4a, 0x80);
  write(0x44, sendsAudio(edid) ? 0x79 : 0x11);
  write(0xaf, edid.isHdmi ? 0x16 : 0x14);
  write(0xa1, 0x00);
}
