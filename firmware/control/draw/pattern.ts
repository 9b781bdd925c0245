import { paintPattern } from '../../../build/generated/kernel';
import { PatternChoice } from '../../../build/generated/settings';
import { onChip, paintOnCore1 } from '../chip';
import { colour, readColour } from '../rules/drawing';

/** While the signal runs, audio may take most of core 0, and core 1 has more time to spare. */
export function drawPattern(pattern: PatternChoice, isRunning: bool): void {
  readColour();
  const colourAddress = onChip(changetype<usize>(colour));
  if (isRunning) paintOnCore1(pattern, colourAddress);
  else paintPattern(pattern, colourAddress);
}
