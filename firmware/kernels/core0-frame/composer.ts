// Core 0, once a frame, in an interrupt: turns the presented scene into the next frame's plan. Time code and motion
// are worked out here, so they keep going whatever the interpreter is busy with.

import { framesPerDay, NO_TIMECODE } from '../../common/ancillary/timecode';
import { lineOfRow } from '../../common/video/format';
import { Source } from '../../common/video/scene-types';
import { markRepeats } from '../shared/batches';
import { barrier } from '../shared/chip';
import { Shared, share, shared } from '../shared/handoff';
import { Plan, planAt } from '../shared/plan';
import { Plane, raster } from '../shared/raster';
import { MAX_ROWS, presentedScene, Scene } from '../shared/scene';
import { composeOverlays } from './overlays';
import { composeAncillary } from './packets';
import { composeSelfTest } from './self-test';

let latest = planAt(0);

function copyRows(plan: Plan, scene: Scene): void {
  for (let id = 0; id < MAX_ROWS; id++) {
    const row = scene.row(id);
    const content = plan.content(id);
    const isBlackLuma = row.lumaPlane === 0;
    const isGrey = row.chromaPlane === 0;
    content.luma = scene.cells(Plane.Luma, row.lumaPlane);
    content.chroma = scene.cells(Plane.Chroma, row.chromaPlane);
    // A row that was never painted is black, and has no CRC of its own.
    content.lumaCrc = (isBlackLuma ? scene.row(0) : row).lumaCrc;
    content.chromaCrc = (isGrey ? scene.row(0) : row).chromaCrc;
    content.source = row.source;
    content.boxCells = 0;
  }
  plan.contentCount = MAX_ROWS;
  const format = raster.format;
  for (let line = 1; line <= format.lines; line++) plan.setContentId(line, 0);
  for (let row = 0; row < format.activeLines; row++) plan.setContentId(lineOfRow(format, row), scene.rowIdAt(row));
}

let timecodeSerial = 0;

function timecodeOf(scene: Scene, frame: u32, restart: bool): i32 {
  const continues = !restart && scene.timecodeSerial === timecodeSerial && latest.timecode !== NO_TIMECODE;
  timecodeSerial = scene.timecodeSerial;
  if (!continues || scene.timecodeStart === NO_TIMECODE) return scene.timecodeStart;
  return (latest.timecode + i32(frame - latest.frame)) % framesPerDay(raster.format.nominalFrameRate);
}

function compose(plan: Plan, scene: Scene, frame: u32, restart: bool): void {
  plan.scene = scene;
  plan.frame = frame;
  plan.timecode = timecodeOf(scene, frame, restart);
  plan.hasPackets = false;
  plan.plain = scene.source === Source.Stored;
  copyRows(plan, scene);
  composeOverlays(plan);
  composeAncillary(plan);
  composeSelfTest(plan);
  if (plan.hasPackets) plan.plain = false;
  markRepeats(plan);
  latest = plan;
}

function offer(frame: u32): void {
  share(Shared.NextPlan, changetype<u32>(latest));
  barrier();
  share(Shared.FramePlanned, frame);
}

/** Plans frame 0, while the signal is stopped. */
export function composeFirstFrame(): void {
  planAt(1).index = 1;
  compose(planAt(0), presentedScene(), 0, true);
  offer(0);
}

export function composeFrame(): void {
  const frame = shared(Shared.FrameWanted);
  const scene = presentedScene();
  const inUse = changetype<Plan>(shared(Shared.AheadPlan));
  if (scene !== latest.scene || scene.animated) compose(planAt(inUse.index ^ 1), scene, frame, false);
  offer(frame);
}

/** Whether the presented scene is on the pins, which frees the other one to be the next draft. */
export function sceneShown(): bool {
  return shared(Shared.ShownScene) === changetype<u32>(presentedScene());
}
