// A user's app: where its module is, and starting, running and stopping it. A module ends with a CRC-32 of itself.
import { APP_TIME_LIMIT_MS, SECTION_APP, WORKSPACE_BYTES } from '../../../build/generated/board';
import {
  ancillaryDropAppPackets,
  crc32,
  framesSent,
  sceneBegin,
  scenePresent,
  sceneShow,
  sceneShown,
  workspaceAddress,
} from '../../../build/generated/kernel';
import { CRC32_RESIDUE } from '../../common/crc32';
import { Text } from '../../common/text/text';
import {
  copy,
  onChip,
  sandboxFrame,
  sandboxHasFrame,
  sandboxLoad,
  sandboxSetup,
  sandboxTrap,
  sectionAddress,
  sectionSize,
} from '../chip';
import { clear } from '../draw/painting';
import { complain, fail } from '../problem';
import { line, notify } from '../reply';
import { pictureRows } from '../rules/signal';

const enum State {
  Idle,
  Running,
  Stopped,
}

const CRC_BYTES: i32 = 4;
const CAUSE_BYTES: i32 = 200;
const cause = Text.over(memory.data(CAUSE_BYTES, 4), CAUSE_BYTES);

let state = State.Idle;
let isHeld = false;
/** The size of a module that `load` has put at the start of the workspace. It takes the place of the stored one. */
let uploadedBytes = 0;
let firstFrame: u32 = 0;
let canDraw = false;

export function holdApp(hold: bool): void {
  isHeld = hold;
}

export function setUploadedApp(bytes: i32): void {
  uploadedBytes = bytes;
}

/** Another pattern has taken over, and perhaps the workspace with it. */
export function endApp(workspaceTaken: bool): void {
  state = State.Idle;
  if (workspaceTaken) uploadedBytes = 0;
}

/** False while a module runs that `load run` gave no scene. */
export function appCanDraw(): bool {
  return canDraw;
}

/** From inside a call that the app made: stops it. The caller may add to the cause. */
export function rejectCall(text: string): Text {
  sandboxTrap();
  return cause.clear().put(text);
}

export function wasRejected(): bool {
  return cause.length > 0;
}

/** Takes a message from the sandbox, unless `rejectCall` has given a better one. Returns whether all was well. */
function succeeded(message: usize): bool {
  if (message === 0 || wasRejected()) return message === 0;
  copy(onChip(cause.bytes), message, cause.capacity);
  while (cause.length < cause.capacity && load<u8>(cause.bytes + cause.length) !== 0) cause.length++;
  return false;
}

function refuse(text: string): bool {
  cause.put(text);
  return false;
}

/** Compiles a module afresh and runs its top level and its `setup`. */
function start(address: usize, size: i32, limitMs: i32): bool {
  cause.clear();
  if (isHeld) return refuse('not started, because the board restarted after a fault');
  if (size <= CRC_BYTES || size > WORKSPACE_BYTES || crc32(address, size) !== CRC32_RESIDUE)
    return refuse('its checksum is wrong');
  const taken = address === workspaceAddress() ? size : 0;
  if (!succeeded(sandboxLoad(address, size - CRC_BYTES, workspaceAddress() + taken, WORKSPACE_BYTES - taken)))
    return false;
  return succeeded(sandboxSetup(limitMs));
}

function stop(): void {
  state = State.Stopped;
  notify(line('# app stopped: ').add(cause));
}

/** Starts the app on the draft. One that fails leaves it black; only a missing one is an error. */
export function drawApp(): bool {
  const isUploaded = uploadedBytes > 0;
  const size = isUploaded ? uploadedBytes : sectionSize(SECTION_APP);
  if (size === 0) return fail('there is no app; use linecast load, or build the firmware with --app');
  clear();
  canDraw = true;
  state = State.Running;
  if (!start(isUploaded ? workspaceAddress() : sectionAddress(SECTION_APP), size, APP_TIME_LIMIT_MS)) {
    sceneShow(0, 0, pictureRows());
    stop();
  }
  // The scene that is being drawn is frame 0, and goes out next.
  firstFrame = framesSent();
  return true;
}

/** Has the app change a copy of the scene for the next frame. If it fails, the last whole scene stays. */
export function advanceApp(): void {
  if (state !== State.Running || !sandboxHasFrame() || !sceneShown()) return;
  sceneBegin(true);
  ancillaryDropAppPackets();
  if (succeeded(sandboxFrame(framesSent() - firstFrame, APP_TIME_LIMIT_MS))) scenePresent();
  else stop();
}

/** Whether the app is running; if not, complains of why. */
export function appStarted(): bool {
  if (state !== State.Running) complain('the app stopped: ').add(cause);
  return state === State.Running;
}

/** Runs a module in the workspace once, with no scene to draw on. */
export function runOnce(size: i32, limitMs: i32): bool {
  canDraw = false;
  if (start(workspaceAddress(), size, limitMs)) return true;
  complain('the module stopped: ').add(cause);
  return false;
}

export function putAppState(into: Text): Text {
  if (state === State.Stopped) return into.put('stopped: ').add(cause);
  return into.put(state === State.Running ? 'running' : 'none');
}
