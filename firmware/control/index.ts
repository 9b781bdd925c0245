// The control firmware, which runs on wasm3 on core 0 and makes every decision.
import { BoardChoice } from '../../build/generated/settings';
import { advanceApp } from './app/lifecycle';
import { BOARD } from './board';
import { loadDrivers } from './chip';
import { serveConsole } from './console';
import { gatherCounters } from './counters';
import { mendStall } from './output';
import { startUp } from './start-up';

export {
  appAbort,
  appFill,
  appFillRgb,
  appFrameRate,
  appHeight,
  appLog,
  appRamp,
  appSamples,
  appShapeEdges,
  appShowRow,
  appStoreRow,
  appWhite,
  appWidth,
} from './app/api';
export { appAddPacket } from './app/packets';

export const MEMORY_END: usize = __heap_base;

export function setup(): void {
  if (BOARD !== BoardChoice.Pico) loadDrivers();
  startUp();
}

/** The runtime calls it when a frame starts and when input is waiting. */
export function poll(hasInput: bool): void {
  mendStall();
  if (gatherCounters()) advanceApp();
  if (hasInput) serveConsole();
}
