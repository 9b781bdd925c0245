// What an app can call: its import `fill` is `appFill` here. firmware/app/linecast/ has the side that users see.
// Nothing that an app passes is trusted.

import { MAX_WIDTH } from '../../../build/generated/formats';
import { paintFill, paintRamp, paintSamples, paintStore, sceneShow } from '../../../build/generated/kernel';
import { COLOUR_UNIT } from '../../../build/generated/tables';
import { Text } from '../../common/text/text';
import { copy, onChip, sandboxAddress } from '../chip';
import { fill, shape } from '../draw/painting';
import { line, notify } from '../reply';
import { currentFormat, pictureRows, whiteCode } from '../rules/signal';
import { appCanDraw, rejectCall, wasRejected } from './lifecycle';

/** The scene's other rows are kept for the caption. */
const APP_ROWS: i32 = 24;
const FIRST_APP_ROW: i32 = 16;
const MAX_LOG_UNITS: u32 = 200;
const UNITS: usize = memory.data(2 * MAX_LOG_UNITS, 2);

/** Where the app's array is on the chip; 0, and the app is stopped, if it does not lie in the app's memory. */
export function checkedArray(pointer: usize, bytes: u32): usize {
  const address = sandboxAddress(pointer, bytes);
  if (address === 0) rejectCall('it passed a pointer outside its memory');
  return address;
}

/** Adds an AssemblyScript string as UTF-8, on one line. */
function putString(into: Text, pointer: usize): Text {
  const lengthAt = checkedArray(pointer - 4, 4);
  if (lengthAt === 0) return into;
  copy(onChip(UNITS), lengthAt, 4);
  const bytes = load<u32>(UNITS);
  const address = checkedArray(pointer, bytes);
  const count: u32 = address === 0 ? 0 : min(bytes / 2, MAX_LOG_UNITS);
  copy(onChip(UNITS), address, 2 * count);
  for (let index: u32 = 0; index < count; index++) {
    const unit = i32(load<u16>(UNITS + 2 * index));
    if (unit < 0x20 || u32(unit - 0x7f) <= 0x20 || (unit & 0xf800) === 0xd800) into.put('?');
    else if (unit < 0x80) into.byte(unit);
    else {
      if (unit < 0x800) into.byte(0xc0 | (unit >> 6));
      else into.byte(0xe0 | (unit >> 12)).byte(0x80 | ((unit >> 6) & 0x3f));
      into.byte(0x80 | (unit & 0x3f));
    }
  }
  return into;
}

export function appLog(text: usize, value: i32, hasValue: bool): void {
  const message = putString(line('# app: '), text);
  if (wasRejected()) return;
  if (hasValue) message.put(value < 0 ? ' -' : ' ').number(abs(i64(value)));
  notify(message);
}

/** AssemblyScript calls it for a failed `assert`, a `throw`, an index out of range and the like. */
export function appAbort(message: usize, file: usize, lineNumber: u32, _column: u32): void {
  const cause = rejectCall('');
  if (message === 0) cause.put('an assertion failed');
  else putString(cause, message);
  if (file !== 0) putString(cause.put(', in '), file).put(' line ').number(lineNumber);
}

export function appWidth(): i32 {
  return currentFormat().width;
}

export function appHeight(): i32 {
  return pictureRows();
}

export function appFrameRate(): i32 {
  return currentFormat().nominalFrameRate;
}

export function appWhite(): i32 {
  return whiteCode();
}

/** Far enough out to reach every code. */
function bounded(level: i32): i32 {
  return min(max(level, -2 * COLOUR_UNIT), 2 * COLOUR_UNIT);
}

export function appFillRgb(left: i32, right: i32, red: i32, green: i32, blue: i32): void {
  fill(left, right, bounded(red), bounded(green), bounded(blue));
}

export function appFill(component: i32, left: i32, right: i32, code: i32): void {
  paintFill(component, left, right, code);
}

export function appRamp(component: i32, left: i32, right: i32, first: i32, last: i32): void {
  paintRamp(component, left, right, first, last);
}

export function appSamples(component: i32, left: i32, pointer: usize, count: u32): void {
  const used = min<u32>(count, 2 * MAX_WIDTH);
  const address = checkedArray(pointer, 2 * used);
  if (address !== 0) paintSamples(component, left, address, used);
}

export function appShapeEdges(): void {
  shape();
}

export function hasScene(): bool {
  if (!appCanDraw()) rejectCall('it has no scene to draw on');
  return appCanDraw();
}

/** The scene's id for one of the app's rows; 0, and the app is stopped, if there is no such row. */
function rowId(row: i32): i32 {
  if (u32(row) < u32(APP_ROWS)) return hasScene() ? FIRST_APP_ROW + row : 0;
  rejectCall('a row number must be from 0 to ').number(APP_ROWS - 1);
  return 0;
}

export function appStoreRow(row: i32): void {
  const id = rowId(row);
  if (id !== 0 && !paintStore(id)) rejectCall('the scene has no memory left for row ').number(row);
}

export function appShowRow(row: i32, top: i32, bottom: i32): void {
  const id = rowId(row);
  if (id !== 0) sceneShow(id, top, min(bottom, pictureRows()));
}
