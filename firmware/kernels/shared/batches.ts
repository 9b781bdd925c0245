// The batches of a frame at which something happens, and those at which nothing does. A batch goes by its first line.
import { BATCH_LINES } from '../../../build/generated/board';
import { Plan } from './plan';
import { lumaTail, raster } from './raster';

/** When core 1 queues this batch, the last line of the frame before has left. */
export const FRAME_CLEAR_LINE: i32 = 2 * BATCH_LINES + 1;

export function endsFrame(firstLine: i32): bool {
  return firstLine + BATCH_LINES > raster.format.lines;
}

/** Late enough in the frame for a change to show soon, and early enough for core 0 to compose it. */
export function asksForPlan(firstLine: i32): bool {
  const lines = raster.format.lines;
  return u32(firstLine - lines + lines / 4) < u32(BATCH_LINES);
}

function onlyRepeats(plan: Plan, firstLine: i32): bool {
  if (firstLine === 1 || firstLine === FRAME_CLEAR_LINE || endsFrame(firstLine) || asksForPlan(firstLine)) return false;
  // The line before counts too, because the first header carries its CRC.
  for (let line = firstLine; line < firstLine + BATCH_LINES; line++) {
    if (plan.contentIdAt(line) !== plan.contentIdAt(line - 1) || lumaTail(line) !== lumaTail(firstLine)) return false;
  }
  return true;
}

export function markRepeats(plan: Plan): void {
  for (let line = 1; line <= raster.format.lines; line += BATCH_LINES) {
    plan.setRepeatsAt(line, plan.plain && onlyRepeats(plan, line));
  }
}
