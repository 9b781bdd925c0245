import { BUILD_ID_BYTES } from '../../../../build/generated/board';
import { Text } from '../../../common/text/text';
import { putAppState } from '../../app/lifecycle';
import { HAS_OUTPUT_CHIP } from '../../board';
import {
  buildIdAddress,
  copy,
  flashDataLines,
  heapSize,
  heapUsed,
  onChip,
  stackSize,
  stackUsed,
  startCause,
} from '../../chip';
import { gatherCounters, totals } from '../../counters';
import { sayOutputStatus } from '../../drivers';
import { line, say } from '../../reply';
import { putValue, Setting } from '../../settings/values';

/** In the order of the START_ constants. */
export const START_CAUSES = 'power-on reboot watchdog fault';
const READ_MODES = 'single dual quad';

function sayLoad(label: string, tenths: u32): void {
  say(
    line(label)
      .number(tenths / 10)
      .put('.')
      .number(tenths % 10)
      .put('%'),
  );
}

function sayUse(label: string, used: i32, size: i32): void {
  say(line(label).number(used).put(' of ').number(size).put(' bytes'));
}

export function putBuildId(into: Text): Text {
  copy(onChip(into.bytes + into.length), buildIdAddress(), BUILD_ID_BYTES);
  into.length += BUILD_ID_BYTES;
  return into;
}

export function showStatus(): bool {
  gatherCounters();
  say(putBuildId(line('build: ')));
  say(putValue(line('format: '), Setting.Format));
  say(putValue(line('pattern: '), Setting.Pattern));
  say(putAppState(line('app: ')));
  say(line('frames: ').number(totals.frames));
  say(line('stalls: ').number(totals.stalls));
  say(line('late lines: ').number(totals.lateLines));
  sayLoad('load core 0: ', totals.load0);
  sayLoad('load core 1: ', totals.load1);
  sayUse('memory: ', heapUsed(), heapSize());
  sayUse('stack core 0: ', stackUsed(0), stackSize(0));
  sayUse('stack core 1: ', stackUsed(1), stackSize(1));
  say(line('started by: ').listed(START_CAUSES, startCause()));
  say(
    line('flash read: ')
      .listed(READ_MODES, flashDataLines() / 2)
      .put(flashDataLines() < 4 ? ', too slow for a picture' : ''),
  );
  say(
    line('free memory: ')
      .number(heapSize() - heapUsed())
      .put(' bytes'),
  );
  say(putValue(line('board: '), Setting.Board));
  if (HAS_OUTPUT_CHIP) sayOutputStatus();
  return true;
}
