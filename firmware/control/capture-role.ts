// The control firmware of the capture role, in the place of index.ts. It has no call that can drive a bus pin.
import { PIN_CLOCK_A, PIN_DATA } from '../../build/generated/board';
import { captureSerial } from '../../build/generated/kernel';
import { feedWatchdog, inputConnect, nap } from './chip';
import { serveConsole } from './console';
import { samplerLines } from './sampler';

const DATA_PINS: i32 = 10;
/** Input on a port ends it sooner. */
const IDLE_MICROSECONDS: i32 = 500;

export const MEMORY_END: usize = __heap_base;

/** It never returns, since the runtime's own loop keeps time by the frames that are sent. */
export function setup(): void {
  for (let bit = 0; bit < DATA_PINS; bit++) inputConnect(PIN_DATA + bit);
  inputConnect(PIN_CLOCK_A);
  while (true) {
    feedWatchdog();
    // The count of lines is lost if it is left for long.
    if (samplerLines > 0) captureSerial();
    serveConsole();
    nap(IDLE_MICROSECONDS);
  }
}
