// Makes the pins follow the settings: a new scene at a frame boundary or, when the timing changes, a restart.
import {
  pictureStop,
  queueOverrun,
  rasterConfigure,
  sceneBegin,
  scenePresent,
  sceneShown,
  sceneTimecode,
  sceneUsesWorkspace,
} from '../../build/generated/kernel';
import { PatternChoice } from '../../build/generated/settings';
import { drawApp, endApp } from './app/lifecycle';
import { sleep, videoStalled, videoStart, videoStop } from './chip';
import { countStall } from './counters';
import { addAncillary } from './draw/ancillary';
import { addOverlays } from './draw/overlays';
import { paintingFits, startPainting } from './draw/painting';
import { drawPattern } from './draw/pattern';
import { checkStoredPicture, drawPicture } from './draw/picture';
import { fail } from './problem';
import { currentPattern, hasCrc, hasDoubledCodes, timecodeStart } from './rules/signal';
import { choice, Setting } from './settings/values';

const STOPPED: i32 = -1;

/** Sums up the settings that the running signal's timing depends on. */
let runningTiming = STOPPED;
let runningFormat = 0;
let timecodeSerial = 0;

/** Has the next scene start its time code from the setting, and not carry on. */
export function restartTimecode(): void {
  timecodeSerial++;
}

/** After a stall the two planes may be out of step, and only a restart is sure to mend that. */
export function mendStall(): void {
  if (runningTiming === STOPPED || !(videoStalled() || queueOverrun())) return;
  countStall();
  videoStop();
  pictureStop();
  videoStart(runningFormat);
}

/** Waits until the presented scene is on the pins. */
export function awaitScene(): void {
  while (runningTiming !== STOPPED && !sceneShown()) {
    sleep();
    mendStall();
  }
}

function drawContent(pattern: PatternChoice): void {
  if (pattern === PatternChoice.Image) drawPicture();
  else if (pattern !== PatternChoice.App) drawPattern(pattern, runningTiming !== STOPPED);
}

/** An app comes last, and draws on a scene that is complete without it. */
function drawScene(pattern: PatternChoice): bool {
  awaitScene();
  sceneBegin(false);
  sceneTimecode(timecodeStart(), timecodeSerial);
  addAncillary();
  startPainting();
  drawContent(pattern);
  addOverlays();
  if (!paintingFits()) return fail('the pattern and its overlays need more memory than this format leaves');
  return pattern !== PatternChoice.App || drawApp();
}

/** If the scene on the pins needs the workspace, or flash, shows black in its place until `showSettings`. */
export function freeWorkspace(): bool {
  if (runningTiming === STOPPED || !sceneUsesWorkspace()) return false;
  drawScene(PatternChoice.Black);
  scenePresent();
  awaitScene();
  return true;
}

/**
 * Puts the settings, which have passed `checkSettings`, on the pins, and returns when they are there.
 * If it fails, call it again with settings that worked.
 */
export function showSettings(): bool {
  if (!checkStoredPicture()) return false;
  const format = choice(Setting.Format);
  const timing = format * 4 + i32(hasDoubledCodes()) * 2 + i32(hasCrc());
  if (timing !== runningTiming) {
    videoStop();
    pictureStop();
    runningTiming = STOPPED;
    rasterConfigure(format, hasDoubledCodes(), hasCrc());
  }
  if (currentPattern() === PatternChoice.App) freeWorkspace();
  if (!drawScene(currentPattern())) return false;
  scenePresent();
  if (currentPattern() !== PatternChoice.App) endApp(sceneUsesWorkspace());
  if (runningTiming === STOPPED) {
    videoStart(format);
    runningTiming = timing;
    runningFormat = format;
  }
  awaitScene();
  return true;
}
