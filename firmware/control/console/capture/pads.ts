// A transmitter's `capture` command, which reads its own pads.
import { PIN_CHROMA, PIN_DATA } from '../../../../build/generated/board';
import {
  OPCODE_IN_NULL,
  PADS_PROGRAM,
  PADS_PROGRAM_LENGTH,
  PADS_PROGRAM_WRAP,
} from '../../../../build/generated/capture';
import { captureSerial, captureTable } from '../../../../build/generated/kernel';
import { Scanner } from '../../../common/text/text';
import { TRIGGER_PIN } from '../../board';
import { samplerPlane } from '../../chip';
import { doChores } from '../../chores';
import { complain, fail } from '../../problem';
import { line, say } from '../../reply';
import { currentFormat } from '../../rules/signal';
import {
  chooseProgram,
  DELAY_SHIFT,
  flipBits,
  keepSampler,
  loadSampler,
  runSampler,
  samplerLines,
  sayNumber,
  sayProtocol,
} from '../../sampler';
import { document } from '../../settings/built-in';
import { putValue, Setting } from '../../settings/values';
import { takeCommand } from './take';

const LAST: i32 = PADS_PROGRAM_LENGTH - 1;
/** The `wait` that sees the trigger, and the `jmp` that falls through. */
const FIXED_DELAY_CYCLES: i32 = 2;
/** A serial tells its line only until it wraps. */
const SERIAL_LIMIT: u32 = 1 << 30;

/** 1 samples in the first cycle after clock A rises, and 0 in the last before. */
let phase = 1;

function planes(): i32 {
  return currentFormat().isMultiplexed ? 1 : 2;
}

/** The sampler lets line 1 go by, so a line's serial is one less than its number. */
function start(): bool {
  const words = currentFormat().lineClocks;
  const wordCycles = currentFormat().cyclesPerClock;
  const cells = (words + 2) / 3;
  chooseProgram(PADS_PROGRAM, PADS_PROGRAM_LENGTH);
  flipBits(0, TRIGGER_PIN);
  flipBits(1, TRIGGER_PIN);
  if (3 * cells > words)
    flipBits(LAST, load<u16>(PADS_PROGRAM, 2 * LAST) ^ OPCODE_IN_NULL ^ (10 * (3 * cells - words)));
  for (let address = LAST; address > PADS_PROGRAM_WRAP; address -= 2)
    flipBits(address, (wordCycles - 2) << DELAY_SHIFT);
  if (!loadSampler(PADS_PROGRAM_LENGTH, PADS_PROGRAM_WRAP, planes(), cells, words * wordCycles)) return false;
  const delay = words * wordCycles + wordCycles / 2 - 1 + phase - FIXED_DELAY_CYCLES;
  for (let plane = 0; plane < planes(); plane++)
    samplerPlane(plane, plane === 0 ? PIN_DATA : PIN_CHROMA, delay, words - 3, cells, captureTable(plane));
  // Nothing else is done while the sampler waits for the next frame.
  doChores();
  if (samplerLines > 0 && runSampler(planes())) return true;
  complain('the frame trigger (GPIO ').number(TRIGGER_PIN).put(') does not change, so the pins cannot be read');
  return false;
}

function startCommand(scanner: Scanner): bool {
  const asked = i32(scanner.skipSpaces().digits(2, 1));
  if (!scanner.skipSpaces().atEnd) return fail('capture start takes a phase of 0 or 1');
  sayProtocol('transmit');
  keepSampler();
  if (asked >= 0) phase = asked;
  if ((asked >= 0 || samplerLines === 0 || captureSerial() > SERIAL_LIMIT) && !start()) return false;
  say(putValue(line('format: '), Setting.Format));
  say(putValue(line('white: '), Setting.White));
  sayNumber('phase: ', phase);
  sayNumber('lines: ', currentFormat().lines);
  sayNumber('planes: ', planes());
  sayNumber('words: ', currentFormat().lineClocks);
  sayNumber('clock: ', currentFormat().clockHz);
  sayNumber('room: ', samplerLines);
  return true;
}

export function captureCommand(scanner: Scanner): bool {
  const step = scanner.word(document).positionIn('start take');
  if (step < 0) return fail('capture takes start or take; linecast capture uses it');
  return step === 0 ? startCommand(scanner) : takeCommand(scanner);
}
