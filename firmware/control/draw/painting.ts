// Painting rows of the draft scene, as the settings say.
import { brushFill, brushFits, brushShape, brushShow, brushStart } from '../../../build/generated/kernel';
import { EdgesChoice } from '../../../build/generated/settings';
import { onChip } from '../chip';
import { componentsOff } from '../rules/drawing';
import { currentFormat, isAnamorphic, lumaWeights, pictureRows, whiteCode } from '../rules/signal';
import { choice, Setting } from '../settings/values';

export function startPainting(): void {
  const isHard = choice(Setting.Edges) === EdgesChoice.Hard;
  brushStart(onChip(lumaWeights()), whiteCode(), pictureRows(), isHard, isAnamorphic(), componentsOff());
}

/** Whether the scene had room for every row and box since `startPainting`. */
export function paintingFits(): bool {
  return brushFits();
}

/** R'G'B' is in COLOUR_UNITs. */
export function fill(left: i32, right: i32, red: i32, green: i32, blue: i32): void {
  brushFill(left, right, red, green, blue);
}

export function clear(): void {
  fill(0, currentFormat().width, 0, 0, 0);
}

export function shape(): void {
  brushShape();
}

/** Stores the canvas as a new row, and shows it from picture row `top` up to `bottom`. Returns the row's id. */
export function show(top: i32, bottom: i32): i32 {
  return brushShow(top, bottom);
}
