// The patterns that board/signal/patterns.ts lists. They are kernels because that takes a fifth of the RAM of wasm3's code.
import { PatternChoice } from '../../../../build/generated/settings';
import { Colour } from '../../../common/text/colour-text';
import { BLACK, HIGHEST_CODE, LOWEST_CODE } from '../../../common/video/words';
import { brush } from '../brush';
import { drawBars, drawRp219 } from './bars';
import { drawCheckerboard, drawGrid, drawMarkers, drawMotionScale, drawTestCard } from './geometry';
import { drawChromaRamps, drawPatch, drawPluge, drawRamp, drawShallowRamp, drawStairs } from './levels';
import { drawBowtie, drawCositingPulse, drawMultiburst, drawPulseAndBar, drawSweep } from './waves';
import { drawCheckField, drawToggle, drawWalkingBit } from './words';

/** Paints the draft, which starts black. */
export function paintPattern(pattern: PatternChoice, colourAddress: usize): void {
  const colour = changetype<Colour>(colourAddress);
  if (pattern === PatternChoice.Bars100) drawBars(100, false);
  else if (pattern === PatternChoice.Bars75) drawBars(75, false);
  else if (pattern === PatternChoice.BarsReversed) drawBars(100, true);
  else if (pattern === PatternChoice.Rp219) drawRp219(false);
  else if (pattern === PatternChoice.Rp219Iq) drawRp219(true);
  else if (pattern === PatternChoice.Field) drawPatch(colour, 0, 0);
  else if (pattern === PatternChoice.Window) drawPatch(colour, brush.width / 4, brush.rows / 4);
  else if (pattern === PatternChoice.Pluge) drawPluge();
  else if (pattern === PatternChoice.Stairs5) drawStairs(5);
  else if (pattern === PatternChoice.Stairs10) drawStairs(10);
  else if (pattern === PatternChoice.Ramp) drawRamp(BLACK, brush.white);
  else if (pattern === PatternChoice.RampLimit) drawRamp(LOWEST_CODE, HIGHEST_CODE);
  else if (pattern === PatternChoice.RampShallow) drawShallowRamp();
  else if (pattern === PatternChoice.RampChroma) drawChromaRamps();
  else if (pattern === PatternChoice.Multiburst) drawMultiburst();
  else if (pattern === PatternChoice.Sweep) drawSweep();
  else if (pattern === PatternChoice.PulseBar) drawPulseAndBar();
  else if (pattern === PatternChoice.Bowtie) drawBowtie();
  else if (pattern === PatternChoice.Cosite) drawCositingPulse();
  else if (pattern === PatternChoice.Markers) drawMarkers();
  else if (pattern === PatternChoice.Grid) drawGrid();
  else if (pattern === PatternChoice.Checkerboard) drawCheckerboard();
  else if (pattern === PatternChoice.Checkfield) drawCheckField();
  else if (pattern === PatternChoice.WalkingBit) drawWalkingBit();
  else if (pattern === PatternChoice.Toggle) drawToggle();
  else if (pattern === PatternChoice.Testcard) drawTestCard();
  else if (pattern === PatternChoice.Motion) drawMotionScale();
}
