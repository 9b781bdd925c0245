import { PIN_CHROMA, PIN_DATA } from '../../../../build/generated/board';
import {
  framesSent,
  sceneBegin,
  scenePresent,
  selfTestBuffer,
  selfTestClockFault,
  selfTestCompare,
  selfTestDelay,
  selfTestEnable,
  selfTestFault,
  selfTestPins,
  selfTestSamples,
  timeFlash,
} from '../../../../build/generated/kernel';
import { Text } from '../../../common/text/text';
import { ClockFault, PinFault } from '../../../common/video/pin-faults';
import { HAS_CLOCK_B, TRIGGER_PIN } from '../../board';
import { readBackDone, readBackStart, readBackStop, sleep } from '../../chip';
import { gatherCounters, totals } from '../../counters';
import { awaitScene, mendStall } from '../../output';
import { complain, fail } from '../../problem';
import { line, say } from '../../reply';

/** A capture needs one frame boundary. */
const PATIENCE_FRAMES: u32 = 3;

/** Presents the same scene again, so that it is planned afresh. */
function showStimulus(on: bool): void {
  awaitScene();
  selfTestEnable(on);
  sceneBegin(true);
  scenePresent();
  awaitScene();
}

function capture(phase: i32): bool {
  const start = framesSent();
  readBackStart(selfTestDelay(phase), selfTestBuffer(phase), selfTestSamples());
  while (!readBackDone() && framesSent() - start < PATIENCE_FRAMES) sleep();
  const isDone = readBackDone();
  readBackStop();
  return isDone;
}

function putPin(into: Text, pin: i32): Text {
  const isChroma = pin >= PIN_CHROMA;
  into.put(isChroma ? 'C' : 'D').number(pin - (isChroma ? PIN_CHROMA : PIN_DATA));
  return into.put(' (GPIO ').number(pin).put(')');
}

function reportPin(pin: i32): void {
  const fault = selfTestFault(pin);
  if (fault === PinFault.None) return;
  const text = putPin(line(''), pin).put(': ');
  if (fault >= PinFault.BridgedTo) putPin(text.put('bridged to '), fault - PinFault.BridgedTo);
  else text.put(fault === PinFault.Wrong ? 'reads wrong' : fault === PinFault.StuckLow ? 'stuck low' : 'stuck high');
  say(text);
}

function checkPins(): bool {
  if (!capture(0) || !capture(1)) {
    complain('the frame trigger (GPIO ').number(TRIGGER_PIN).put(') does not change, so the pins cannot be read');
    return false;
  }
  const wrong = selfTestCompare();
  say(line('data lines: ').number(popcnt(selfTestPins())));
  say(line('samples: ').number(selfTestSamples()));
  say(line('wrong samples: ').number(wrong));
  for (let pins = selfTestPins(); pins !== 0; pins &= pins - 1) reportPin(ctz(pins));
  const clock = selfTestClockFault(HAS_CLOCK_B);
  const clockRuns = clock === ClockFault.None;
  const stuck = HAS_CLOCK_B ? 'a leg is stuck, or the two are bridged (GPIO 26 and 27)' : 'stuck (GPIO 26)';
  say(line('clock: ').put(clockRuns ? 'running' : clock === ClockFault.Stuck ? stuck : 'pulses are missing'));
  if (wrong > 0) return fail('the pins do not carry what was scheduled');
  return clockRuns || fail(HAS_CLOCK_B ? 'the clock pair is faulty' : 'the clock is faulty');
}

export function runSelfTest(): bool {
  showStimulus(true);
  const pinsWork = checkPins();
  showStimulus(false);
  mendStall();
  const tenths = timeFlash();
  say(
    line('flash rate: ')
      .number(tenths / 10)
      .put('.')
      .number(tenths % 10)
      .put(' cycles a word'),
  );
  gatherCounters();
  say(line('stalls: ').number(totals.stalls));
  say(line('late lines: ').number(totals.lateLines));
  return (
    pinsWork && (totals.stalls + totals.lateLines === 0 || fail('the signal has faltered since the board started'))
  );
}
