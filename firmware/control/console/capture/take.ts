// `capture take LINES CELLS HEX` sends the lines that HEX asks for, in both roles.
import {
  captureBegin,
  captureCancel,
  captureStep,
  captureText,
  framesSent,
  queueOverrun,
} from '../../../../build/generated/kernel';
import { Scanner } from '../../../common/text/text';
import { cycles, feedWatchdog, nap, onChip, samplerStalled } from '../../chip';
import { doChores } from '../../chores';
import { fail } from '../../problem';
import { isInterrupted, sayBytes } from '../../reply';
import { keepSampler, NAP_MICROSECONDS, PATIENCE_CYCLES, samplerLines, stopSampler } from '../../sampler';

const NOT_RUNNING = 'the sampler is not running: the signal has restarted, or capture start did not come first';

let seenFrames: u32 = 0;

/** A capture takes seconds, and an app or an output chip cannot wait that long. */
function carryOn(): void {
  if (isDefined(CAPTURE_ROLE)) feedWatchdog();
  else if (framesSent() !== seenFrames || queueOverrun()) {
    seenFrames = framesSent();
    feedWatchdog();
    keepSampler();
    doChores();
  }
}

function sendPackets(): bool {
  let sentAt = cycles();
  while (!isInterrupted()) {
    carryOn();
    if (samplerLines === 0) return fail(NOT_RUNNING);
    const length = captureStep();
    if (length < 0) break;
    if (length > 0) {
      sayBytes(captureText(), length);
      sentAt = cycles();
    } else if (cycles() - sentAt > PATIENCE_CYCLES) return fail('the lines have stopped coming');
    else if (framesSent() === seenFrames) nap(NAP_MICROSECONDS);
  }
  return true;
}

export function takeCommand(scanner: Scanner): bool {
  if (samplerLines === 0) return fail(NOT_RUNNING);
  const lines = i32(scanner.skipSpaces().digits(10, 4));
  const cells = i32(scanner.skipSpaces().digits(10, 4));
  const hex = scanner.skipSpaces().position;
  const digits = scanner.text.length - hex;
  if (cells < 0 || digits % 2 !== 0 || !captureBegin(lines, cells, onChip(scanner.text.bytes + hex), digits / 2))
    return fail('capture take needs LINES, CELLS, and a bit for each line in hex');
  const succeeded = sendPackets();
  captureCancel();
  if (samplerLines === 0 || !samplerStalled()) return succeeded;
  stopSampler();
  return fail('the sampler missed a word, so these lines cannot be trusted');
}
