// Starts and stops the sampler. While it runs, it has the use of the heap's free space.
import { CAPTURE_PROTOCOL } from '../../build/generated/capture';
import { captureOpen, captureSerial } from '../../build/generated/kernel';
import { cycles, heapFree, heapSize, heapUsed, nap, onChip, samplerLoad, samplerRun, samplerStop } from './chip';
import { fail } from './problem';
import { line, say } from './reply';

export const DELAY_SHIFT: i32 = 8;
export const NAP_MICROSECONDS: i32 = 100;
/** About two seconds. */
export const PATIENCE_CYCLES: u32 = 1 << 28;
/** Longer than a frame. */
const START_CYCLES: u32 = 1 << 24;

const PROGRAM: usize = memory.data(2 * 16, 2);

/** How many lines it can hold at once; 0 while it is stopped. */
export let samplerLines = 0;
let usedAt: u32 = 0;

export function stopSampler(): void {
  if (samplerLines > 0) samplerStop();
  samplerLines = 0;
}

export function keepSampler(): void {
  usedAt = cycles();
}

export function stopUnusedSampler(): void {
  if (cycles() - usedAt > PATIENCE_CYCLES) stopSampler();
}

export function chooseProgram(opcodes: usize, length: i32): void {
  memory.copy(PROGRAM, opcodes, 2 * length);
}

/** Changes some bits of an instruction in the chosen program. */
export function flipBits(address: i32, bits: i32): void {
  store<u16>(PROGRAM + 2 * address, load<u16>(PROGRAM + 2 * address) ^ bits);
}

/** Call `samplerPlane` for each plane next. */
export function loadSampler(length: i32, wrapBottom: i32, planes: i32, lineCells: i32, lineCycles: i32): bool {
  samplerLoad(onChip(PROGRAM), length, wrapBottom);
  samplerLines = captureOpen(heapFree(), heapFree() + heapSize() - heapUsed(), planes, lineCells, lineCycles);
  return samplerLines > 0 || fail('there is not enough free memory to hold a line');
}

/** Returns once the first line is in, or false if it does not come. */
export function runSampler(planes: i32): bool {
  samplerRun(planes);
  keepSampler();
  while (captureSerial() === 0 && cycles() - usedAt < START_CYCLES) nap(NAP_MICROSECONDS);
  if (captureSerial() === 0) stopSampler();
  return samplerLines > 0;
}

export function sayNumber(label: string, value: u32): void {
  say(line(label).number(value));
}

export function sayProtocol(role: string): void {
  sayNumber('protocol: ', CAPTURE_PROTOCOL);
  say(line('role: ').put(role));
}
