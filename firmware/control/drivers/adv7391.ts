// The ADV7391 composite encoder, by Tables 41, 65 and 82 of its datasheet, Rev. J, with only DAC 1 on.
import { currentFormat } from '../rules/signal';
import { read, writePairs } from './port';

const POWER_AFTER_RESET: i32 = 0x12;

let isSetUp = false;

export function isPal(): bool {
  return currentFormat().lines === 625;
}

/** Has the next step set the encoder up. */
export function forgetEncoder(): void {
  isSetUp = false;
}

/** Sets the encoder up, if that is due or it has been reset since. */
export function stepEncoder(): void {
  if (isSetUp && read(0x00) !== POWER_AFTER_RESET) return;
  // A software reset, which leaves the NTSC subcarrier; DAC 1 and the PLL on; SD input.
  writePairs(memory.data<u8>([0x17, 0x02, 0x00, 0x10, 0x01, 0x00, 0xff]));
  // The standard; composite output, with a pedestal in NTSC; PAL's subcarrier.
  if (isPal())
    writePairs(memory.data<u8>([0x80, 0x11, 0x82, 0xc3, 0x8c, 0xcb, 0x8d, 0x8a, 0x8e, 0x09, 0x8f, 0x2a, 0xff]));
  else writePairs(memory.data<u8>([0x80, 0x10, 0x82, 0xcb, 0xff]));
  isSetUp = true;
}
