// Times the stream from flash, on which a picture depends and which the datasheet gives no exact rate for.
import { read32 } from '../shared/chip';
import { startDiscarding, stopStream, wordsToStream } from './picture-stream';

/** It counts system cycles. */
const SIO_MTIME: usize = 0xd00001b0;
const TIMED_WORDS: u32 = 4096;
/** Far more than the stream can read while an interrupt holds this core. */
const STREAM_WORDS: u32 = 1 << 18;
/** Two readings of the time that are further apart than this had an interrupt between them. */
const UNDISTURBED_CYCLES: u32 = 32;
/** The slowest read mode takes about 70 cycles a word, so a stream that takes this long has stopped. */
const PATIENCE_CYCLES: u32 = 256 * TIMED_WORDS;

let tenths: u32 = 0;
let wordsLeft: u32 = 0;

/** Returns the time, and leaves in `wordsLeft` where the stream was then. */
function sample(): u32 {
  while (true) {
    const time = read32(SIO_MTIME);
    wordsLeft = wordsToStream();
    if (read32(SIO_MTIME) - time <= UNDISTURBED_CYCLES) return time;
  }
}

/** Call it only while no picture is on the pins. */
export function measureFlash(): void {
  stopStream();
  startDiscarding(STREAM_WORDS);
  const start = sample();
  const first = wordsLeft;
  let cycles: u32 = 0;
  while (first - wordsLeft < TIMED_WORDS && cycles < PATIENCE_CYCLES) cycles = sample() - start;
  const words = max<u32>(first - wordsLeft, 1);
  tenths = (10 * cycles + words / 2) / words;
  stopStream();
}

/** Tenths of a cycle for each word, as last measured. */
export function flashWordTenths(): u32 {
  return tenths;
}
