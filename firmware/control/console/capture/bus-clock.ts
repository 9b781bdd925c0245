// Measures the clock of someone else's bus, by sampling its pin in every cycle.
import { PIN_CLOCK_A } from '../../../../build/generated/board';
import {
  CAPTURE_MAX_CLOCK_HZ,
  CAPTURE_MIN_CLOCK_HZ,
  CLOCK_PROGRAM,
  CLOCK_PROGRAM_LENGTH,
  CLOCK_PROGRAM_WRAP,
  FAST_SYSTEM_HZ,
  SLOW_SYSTEM_HZ,
} from '../../../../build/generated/capture';
import { captureIdleBuffer, captureTable } from '../../../../build/generated/kernel';
import { copy, onChip, samplerPlane, systemClock } from '../../chip';
import { complain } from '../../problem';
import { chooseProgram, loadSampler, runSampler, stopSampler } from '../../sampler';

const CELLS: i32 = 512;
const CELL_SAMPLES: i32 = 30;
/** The two counts of a steady clock differ by less than one part in this many. */
const AGREEMENT: i32 = 50;

/** In a function, so that a transmitter's module leaves it out. */
function buffer(): usize {
  return memory.data(4 * CELLS, 4);
}

function countHz(systemHz: i32): i32 {
  systemClock(systemHz === FAST_SYSTEM_HZ);
  chooseProgram(CLOCK_PROGRAM, CLOCK_PROGRAM_LENGTH);
  loadSampler(CLOCK_PROGRAM_LENGTH, CLOCK_PROGRAM_WRAP, 1, CELLS, CELLS * CELL_SAMPLES);
  samplerPlane(0, PIN_CLOCK_A, 0, 0, CELLS, captureTable(0));
  runSampler(1);
  stopSampler();
  copy(onChip(buffer()), captureIdleBuffer(), 4 * CELLS);
  let edges = 0;
  for (let cell = 0; cell < CELLS; cell++) {
    const samples = load<u32>(buffer() + 4 * cell);
    const before = load<u32>(buffer() + 4 * ((cell + CELLS - 1) % CELLS)) >> 31;
    edges += popcnt((samples >> 2) ^ (((samples << 1) >> 2) | before));
  }
  return i32((i64(edges) * systemHz) / (2 * CELLS * CELL_SAMPLES));
}

/** In hertz, to about 10 kHz. Returns 0, with a complaint, if the sampler cannot follow the clock. */
export function measureClock(): i32 {
  stopSampler();
  const slowHz = countHz(SLOW_SYSTEM_HZ);
  const hz = countHz(FAST_SYSTEM_HZ);
  const highestHz = max(hz, slowHz);
  if (highestHz < CAPTURE_MIN_CLOCK_HZ) {
    const level = load<u32>(buffer()) >> 31 ? 'high, as an open input does' : 'low';
    const text = complain('there is no clock on GPIO ').number(PIN_CLOCK_A);
    if (highestHz === 0) text.put(': it stays ').put(level);
    else
      text
        .put(': it changes, but at under ')
        .number(CAPTURE_MIN_CLOCK_HZ / 1000000)
        .put(' MHz');
    return 0;
  }
  if (highestHz <= CAPTURE_MAX_CLOCK_HZ && abs(hz - slowHz) < hz / AGREEMENT) return hz;
  const text = complain('the clock on GPIO ').number(PIN_CLOCK_A).put(' is too fast');
  if (highestHz <= CAPTURE_MAX_CLOCK_HZ) text.put(', or not steady');
  else
    text
      .put(', at ')
      .number((highestHz + 500000) / 1000000)
      .put(' MHz or more');
  text
    .put('; the limit is ')
    .number(CAPTURE_MAX_CLOCK_HZ / 1000000)
    .put(' MHz');
  return 0;
}
