// Makes the pins follow the settings: a new scene at a frame boundary or, when the timing changes, a restart.
import {
  pictureStop,
  queueOverrun,
  rasterConfigure,
  rasterFormat,
  sceneBegin,
  scenePresent,
  sceneShown,
  sceneTimecode,
  sceneUsesWorkspace,
} from '../../build/generated/kernel';
import { PatternChoice, RESTARTING_BYTES, RESTARTING_COUNT, RESTARTING_SETTINGS } from '../../build/generated/settings';
import { Text } from '../common/text/text';
import { drawApp, endApp } from './app/lifecycle';
import { HAS_OUTPUT_CHIP } from './board';
import { onChip, sleep, videoStalled, videoStart, videoStop } from './chip';
import { countStall } from './counters';
import { addAncillary } from './draw/ancillary';
import { addOverlays } from './draw/overlays';
import { paintingFits, startPainting } from './draw/painting';
import { drawPattern } from './draw/pattern';
import { checkStoredPicture, drawPicture } from './draw/picture';
import { followSettings } from './drivers';
import { fail } from './problem';
import { isIgnored } from './rules/ignored';
import { currentFormat, currentPattern, hasCrc, hasDoubledTrs, timecodeStart } from './rules/signal';
import { stopSampler } from './sampler';
import { putRawValue } from './settings/values';

const TIMING_BYTES: i32 = RESTARTING_BYTES + 8;
/** The values of the settings that are marked `restarts`: as the signal was started with them, and as they are now. */
const runningTiming = Text.over(memory.data(TIMING_BYTES, 4), TIMING_BYTES);
const wantedTiming = Text.over(memory.data(TIMING_BYTES, 4), TIMING_BYTES);

let isRunning = false;
let timecodeSerial = 0;

function putTiming(into: Text): Text {
  into.clear();
  for (let index = 0; index < RESTARTING_COUNT; index++) {
    const setting = i32(load<u16>(RESTARTING_SETTINGS + 2 * index));
    if (!isIgnored(setting)) putRawValue(into, setting);
  }
  return into;
}

function needsRestart(): bool {
  if (!isRunning || putTiming(wantedTiming).length !== runningTiming.length) return true;
  for (let index = 0; index < runningTiming.length; index++) {
    if (wantedTiming.at(index) !== runningTiming.at(index)) return true;
  }
  return false;
}

function stopSignal(): void {
  stopSampler();
  videoStop();
  pictureStop();
  isRunning = false;
}

/** The one place where the signal starts: at power-on, after a change of timing, and after a stall. */
function startSignal(): void {
  videoStart(rasterFormat());
  isRunning = true;
}

/** Has the next scene start its time code from the setting, and not carry on. */
export function restartTimecode(): void {
  timecodeSerial++;
}

/** After a stall the two planes may be out of step, and only a restart is sure to mend that. */
export function mendStall(): void {
  if (!isRunning || !(videoStalled() || queueOverrun())) return;
  countStall();
  stopSignal();
  startSignal();
}

/** Waits until the presented scene is on the pins. */
export function awaitScene(): void {
  while (isRunning && !sceneShown()) {
    sleep();
    mendStall();
  }
}

function drawContent(pattern: PatternChoice): void {
  if (pattern === PatternChoice.Image) drawPicture();
  else if (pattern !== PatternChoice.App) drawPattern(pattern, isRunning);
}

/** An app comes last, and draws on a scene that is complete without it. */
function drawScene(pattern: PatternChoice): bool {
  awaitScene();
  sceneBegin(false);
  sceneTimecode(timecodeStart(), timecodeSerial);
  if (!addAncillary()) return false;
  startPainting();
  drawContent(pattern);
  addOverlays();
  if (!paintingFits()) return fail('the pattern and its overlays need more memory than this format leaves');
  return pattern !== PatternChoice.App || drawApp();
}

/** If the scene on the pins needs the workspace, or flash, shows black in its place until `showSettings`. */
export function freeWorkspace(): bool {
  if (!isRunning || !sceneUsesWorkspace()) return false;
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
  if (needsRestart()) {
    stopSignal();
    putTiming(runningTiming);
    rasterConfigure(onChip(changetype<usize>(currentFormat())), hasDoubledTrs(), hasCrc());
  }
  if (currentPattern() === PatternChoice.App) freeWorkspace();
  if (!drawScene(currentPattern())) return false;
  scenePresent();
  if (currentPattern() !== PatternChoice.App) endApp(sceneUsesWorkspace());
  const restarts = !isRunning;
  if (restarts) startSignal();
  awaitScene();
  if (HAS_OUTPUT_CHIP) followSettings(restarts);
  return true;
}
