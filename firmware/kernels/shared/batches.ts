// Which batches of a frame give core 1 extra work, and which it can queue the quick way, as repeats of the line before.
// A batch is named by its first line.
import { BATCH_LINES } from '../../../build/generated/board';
import { Plan } from './plan';
import { kindOfLine, raster } from './raster';

/** When core 1 queues this batch, the last line of the frame before has left. */
export const FRAME_CLEAR_LINE: i32 = 2 * BATCH_LINES + 1;

export function endsFrame(firstLine: i32): bool {
  return firstLine + BATCH_LINES > raster.format.lines;
}

/**
 * Whether this is the first batch of the frame's last quarter, at which core 1 asks for the next plan. That is late
 * enough for a change to show soon, and early enough for core 0 to compose it.
 */
export function asksForPlan(firstLine: i32): bool {
  const lastQuarter = raster.format.lines - raster.format.lines / 4;
  return firstLine >= lastQuarter && firstLine < lastQuarter + BATCH_LINES;
}

function onlyRepeats(plan: Plan, firstLine: i32): bool {
  if (firstLine === 1 || firstLine === FRAME_CLEAR_LINE || endsFrame(firstLine) || asksForPlan(firstLine)) return false;
  // The line before counts too, because the first header carries its CRC.
  for (let line = firstLine; line < firstLine + BATCH_LINES; line++) {
    if (plan.contentIdAt(line) !== plan.contentIdAt(line - 1) || kindOfLine(line) !== kindOfLine(firstLine))
      return false;
  }
  return true;
}

export function markRepeats(plan: Plan): void {
  for (let line = 1; line <= raster.format.lines; line += BATCH_LINES) {
    plan.setRepeatsAt(line, plan.plain && onlyRepeats(plan, line));
  }
}
