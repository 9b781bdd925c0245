// The capture role's `capture` command, which reads a bus that has its own clock.
import { PIN_CLOCK_A, PIN_DATA } from '../../../../build/generated/board';
import {
  BUS_PROGRAM,
  BUS_PROGRAM_LENGTH,
  CAPTURE_MAX_LINE_WORDS,
  FAST_SYSTEM_HZ,
} from '../../../../build/generated/capture';
import { captureTable } from '../../../../build/generated/kernel';
import { Scanner } from '../../../common/text/text';
import { samplerPlane, samplerSlip } from '../../chip';
import { complain, fail } from '../../problem';
import {
  chooseProgram,
  DELAY_SHIFT,
  flipBits,
  loadSampler,
  runSampler,
  samplerLines,
  sayNumber,
  sayProtocol,
} from '../../sampler';
import { document } from '../../settings/built-in';
import { measureClock } from './bus-clock';
import { takeCommand } from './take';

const WAIT_POLARITY: i32 = 0x80;
const MAX_DELAY: i32 = 31;
/** With a shorter period there is no time to wait for the clock's second half, and the delay alone outlasts the first. */
const CYCLES_FOR_BOTH_WAITS: i32 = 5;
const MIN_LINE_WORDS: i32 = 300;
const DEFAULT_LINE_WORDS: i32 = 2376;

let lineCells = 0;

/**
 * A sample can be taken no sooner than a cycle after an edge is seen, which is up to two after it happens: too late for
 * the latching edge. So the sampler times it from the edge before.
 */
function start(clockHz: i32, latchesOnFall: bool): bool {
  const wordCycles = FAST_SYSTEM_HZ / clockHz;
  const lineCycles = i32((i64(3 * lineCells) * FAST_SYSTEM_HZ) / clockHz);
  chooseProgram(BUS_PROGRAM, BUS_PROGRAM_LENGTH);
  for (let address = 0; address < 2; address++) flipBits(address, PIN_CLOCK_A | (latchesOnFall ? WAIT_POLARITY : 0));
  flipBits(1, min(max(wordCycles / 2 - 1, 1), MAX_DELAY) << DELAY_SHIFT);
  if (!loadSampler(BUS_PROGRAM_LENGTH, i32(wordCycles < CYCLES_FOR_BOTH_WAITS), 1, lineCells, lineCycles)) return false;
  samplerPlane(0, PIN_DATA, 0, 0, lineCells, captureTable(0));
  return runSampler(1) || fail('the clock has stopped');
}

function startCommand(scanner: Scanner): bool {
  const edge = scanner.skipSpaces().digits(2, 1);
  const asked = i32(scanner.skipSpaces().digits(10, 4));
  const words = asked < 0 ? DEFAULT_LINE_WORDS : asked;
  if (!scanner.skipSpaces().atEnd || words % 3 !== 0 || words < MIN_LINE_WORDS || words > CAPTURE_MAX_LINE_WORDS) {
    const text = complain('capture start takes 0 for the rising edge or 1 for the falling, then a multiple of 3 from ');
    text.number(MIN_LINE_WORDS).put(' to ').number(CAPTURE_MAX_LINE_WORDS);
    return false;
  }
  sayProtocol('capture');
  lineCells = words / 3;
  const clockHz = measureClock();
  if (clockHz === 0 || !start(clockHz, edge === 1)) return false;
  sayNumber('planes: ', 1);
  sayNumber('words: ', words);
  sayNumber('clock: ', clockHz);
  sayNumber('room: ', samplerLines);
  return true;
}

function slipCommand(scanner: Scanner): bool {
  const cells = i32(scanner.skipSpaces().digits(10, 4));
  if (samplerLines === 0) return fail('capture start must come first');
  if (cells < 0 || cells >= lineCells || !scanner.atEnd) return fail('capture slip takes fewer cells than a line has');
  return samplerSlip(lineCells, cells) || fail('the clock has stopped');
}

export function busCaptureCommand(scanner: Scanner): bool {
  const step = scanner.word(document).positionIn('start slip take');
  if (step < 0) return fail('capture takes start, slip or take; linecast capture uses it');
  return step === 0 ? startCommand(scanner) : step === 1 ? slipCommand(scanner) : takeCommand(scanner);
}
