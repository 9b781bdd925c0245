// A scene is all that the control firmware has decided: a few packed rows, which of them each picture row shows, and
// what is laid over them. There are two. One is live; the other is the draft, and `scenePresent` swaps them.
// A scene holds offsets and never addresses, so that a copy of it works.
import { MAX_LINES } from '../../../build/generated/formats';
import { NO_TIMECODE } from '../../common/ancillary/timecode';
import { crc16Cells } from '../../common/video/crc16';
import { Source } from '../../common/video/scene-types';
import { activeCrc, blankPlane, Plane, raster } from './raster';

export const MAX_ROWS: i32 = 40;
const SCENE_BYTES: i32 = 50 * 1024;

/** One line of picture. Planes are numbered from 1; 0 is the blank plane. Row 0 is always black. */
@unmanaged
class Row {
  lumaPlane: u8;
  chromaPlane: u8;
  source: u8;
  lumaCrc: u32;
  chromaCrc: u32;
}

@unmanaged
export class Scene {
  /** What draws the rows that are not stored. A scene has at most one such source. */
  source: Source;
  /** Whether frames differ, so that each needs a new plan. */
  animated: bool;
  /** Whether the rows' CRCs are the field CRC of EDH. No format has both that and the line CRC. */
  hasEdh: bool;
  /** The count that the time code starts from whenever `timecodeSerial` changes. */
  timecodeStart: i32;
  timecodeSerial: i32;
  /** Offsets, from `sceneReserve`, of each feature's own record; 0 for none. */
  overlays: i32;
  ancillary: i32;
  circle: i32;
  /** Planes grow up from the row map, and reserved memory grows down to here. */
  reservedFrom: i32;
  planeCount: i32;

  at(offset: i32): usize {
    return changetype<usize>(this) + offset;
  }

  /** The offset at which the planes end. From there to `reservedFrom` the memory is free. */
  get freeFrom(): i32 {
    return planeOffset(this.planeCount + 1);
  }

  row(id: i32): Row {
    return changetype<Row>(this.at(ROWS_OFFSET + id * ROW_BYTES));
  }

  /** The id of the row that a picture row shows. */
  rowIdAt(pictureRow: i32): i32 {
    return load<u8>(this.at(MAP_OFFSET + pictureRow));
  }

  cells(plane: Plane, planeNumber: i32): usize {
    return planeNumber === 0 ? blankPlane(plane) : this.at(planeOffset(planeNumber));
  }
}

const ROW_BYTES: i32 = offsetof<Row>();
const ROWS_OFFSET: i32 = offsetof<Scene>();
const MAP_OFFSET: i32 = ROWS_OFFSET + MAX_ROWS * ROW_BYTES;
const PLANES_OFFSET: i32 = (MAP_OFFSET + MAX_LINES + 3) & ~3;
const SCENES: usize = memory.data(2 * SCENE_BYTES, 4);

let draftIndex = 0;

function planeOffset(planeNumber: i32): i32 {
  return PLANES_OFFSET + (planeNumber - 1) * 4 * raster.activeCells;
}

export function draftScene(): Scene {
  return changetype<Scene>(SCENES + draftIndex * SCENE_BYTES);
}

/** The scene that was presented last. It may not have reached the pins yet. */
export function presentedScene(): Scene {
  return changetype<Scene>(SCENES + (draftIndex ^ 1) * SCENE_BYTES);
}

/** What a plane of the draft adds to the CRC. EDH runs over the multiplex, so the other plane counts as zeros. */
function planeCrc(plane: Plane, cells: usize): u32 {
  if (!draftScene().hasEdh) return activeCrc(cells);
  let crc: u32 = 0;
  for (let offset = 0, end = 4 * raster.activeCells; offset < end; offset += 4) {
    const cell = load<u32>(cells + offset);
    crc = plane === Plane.Luma ? crc16Cells(crc, 0, cell) : crc16Cells(crc, cell, 0);
  }
  return crc;
}

function setBlackRowCrcs(): void {
  draftScene().row(0).lumaCrc = planeCrc(Plane.Luma, blankPlane(Plane.Luma));
  draftScene().row(0).chromaCrc = planeCrc(Plane.Chroma, blankPlane(Plane.Chroma));
}

/** Call it before any row is stored. */
export function sceneUseEdh(): void {
  draftScene().hasEdh = true;
  setBlackRowCrcs();
}

/** Starts a draft that is black, or with `keep` a copy of the presented scene. Wait for `sceneShown` first. */
export function sceneBegin(keep: bool): void {
  const draft = draftScene();
  if (keep) {
    const old = presentedScene();
    memory.copy(draft.at(0), old.at(0), planeOffset(old.planeCount + 1));
    memory.copy(draft.at(old.reservedFrom), old.at(old.reservedFrom), SCENE_BYTES - old.reservedFrom);
    return;
  }
  memory.fill(draft.at(0), 0, PLANES_OFFSET);
  draft.timecodeStart = NO_TIMECODE;
  draft.reservedFrom = SCENE_BYTES;
  setBlackRowCrcs();
}

/** The draft goes out from the next frame that has not been planned yet. */
export function scenePresent(): void {
  draftIndex ^= 1;
}

/** Whether the presented scene has lines that core 1 draws, which it does in the workspace. */
export function sceneUsesWorkspace(): bool {
  return presentedScene().source !== Source.Stored;
}

/** Zeroed memory in the draft, as an offset; 0 if there is no room. */
export function sceneReserve(bytes: i32): i32 {
  const draft = draftScene();
  const from = (draft.reservedFrom - bytes) & ~3;
  if (from < planeOffset(draft.planeCount + 1)) return 0;
  memory.fill(draft.at(from), 0, bytes);
  draft.reservedFrom = from;
  return from;
}

export function sceneTimecode(start: i32, serial: i32): void {
  const draft = draftScene();
  draft.timecodeStart = start;
  draft.timecodeSerial = serial;
  if (start !== NO_TIMECODE) draft.animated = true;
}

/** Shows a row on the picture rows from `top` up to, but without, `bottom`. Rows outside the raster are ignored. */
export function sceneShow(id: i32, top: i32, bottom: i32): void {
  const first = max(top, 0);
  const end = min(bottom, raster.format.activeLines);
  if (first < end && u32(id) < u32(MAX_ROWS)) memory.fill(draftScene().at(MAP_OFFSET + first), u8(id), end - first);
}

/** Has a row's lines drawn on core 1, by `source`, as they go out. Its stored planes are what a late line shows. */
export function sceneRowSource(id: i32, source: Source): void {
  draftScene().row(id).source = u8(source);
  draftScene().source = source;
}

function sameCells(first: usize, second: usize): bool {
  for (let offset = 0, end = 4 * raster.activeCells; offset < end; offset += 4) {
    if (load<u32>(first + offset) !== load<u32>(second + offset)) return false;
  }
  return true;
}

function isUsed(scene: Scene, planeNumber: i32): bool {
  for (let id = 1; id < MAX_ROWS; id++) {
    if (scene.row(id).lumaPlane === planeNumber || scene.row(id).chromaPlane === planeNumber) return true;
  }
  return false;
}

/** The number of a plane in the draft that holds these cells, which are stored if they are new; -1 if there is no room. */
function storePlane(plane: Plane, cells: usize): i32 {
  const draft = draftScene();
  for (let number = 0; number <= draft.planeCount; number++) {
    if (sameCells(cells, draft.cells(plane, number))) return number;
  }
  let free = 1;
  while (isUsed(draft, free)) free++;
  if (planeOffset(free + 1) > draft.reservedFrom) return -1;
  draft.planeCount = max(draft.planeCount, free);
  memory.copy(draft.cells(plane, free), cells, 4 * raster.activeCells);
  return free;
}

/** Gives one plane of a row new cells. If there is no room it returns false, and that plane is left blank. */
export function setRowPlane(id: i32, plane: Plane, cells: usize): bool {
  const row = draftScene().row(id);
  if (plane === Plane.Luma) row.lumaPlane = 0;
  else row.chromaPlane = 0;
  const stored = storePlane(plane, cells);
  const number = u8(max(stored, 0));
  const crc = planeCrc(plane, draftScene().cells(plane, number));
  if (plane === Plane.Luma) {
    row.lumaPlane = number;
    row.lumaCrc = crc;
  } else {
    row.chromaPlane = number;
    row.chromaCrc = crc;
  }
  return stored >= 0;
}
