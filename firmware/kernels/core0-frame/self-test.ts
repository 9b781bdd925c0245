// The self-test's stimulus, and what the pins should show. Ordinary video need not tell every pin from every other, so
// for a few frames one line of field blanking carries a packet of noise. It is marked for deletion (BT.1364), so
// receivers pass over it.
import { PIN_CHROMA, PIN_CLOCK_A, PIN_CLOCK_B, PIN_DATA, READ_BACK_STRIDE } from '../../../build/generated/board';
import { cellWord, packCells } from '../../common/video/cells';
import { clockFault, pinFault, wrongSamples } from '../../common/video/pin-faults';
import { legalCode, nineBitWord } from '../../common/video/words';
import { Content, cutIn, Plan } from '../shared/plan';
import { isMultiplexed, Plane, raster, SCRATCH_WORDS } from '../shared/raster';

/** It fills whole cells, whether one plane carries it or both. */
const PACKET_WORDS: i32 = 252;
/** The flag, the DID of a packet marked for deletion, no block number, and a count of 245. */
const PACKET_HEADER: usize = memory.data<u16>([0x000, 0x3ff, 0x3ff, 0x180, 0x200, 0x2f5]);
const HEADER_WORDS: i32 = 6;
const FLAG_WORDS: i32 = 3;
const CELLS_BYTES: i32 = (4 * PACKET_WORDS) / 3;
/** The packet, and as many of the words after it. */
const SAMPLES: i32 = (2 * PACKET_WORDS) / READ_BACK_STRIDE;
const WORD_MASK: u32 = 0x3ff;

// Nothing paints while the test runs, so the scratch line holds all of its data.
const CELLS: usize = SCRATCH_WORDS;
const EXPECTED: usize = CELLS + 2 * CELLS_BYTES;
/** A run of samples with clock A low, then one with it high. */
const SEEN: usize = EXPECTED + 4 * SAMPLES;
const WORDS: usize = SEEN + 2 * 4 * SAMPLES;

let isOn = false;
let packetLine = 0;
let scheduled = changetype<Content>(0);
let noise: u32 = 0x2545f491;

/** In each plane. */
function packetCells(): i32 {
  return PACKET_WORDS / (isMultiplexed() ? 6 : 3);
}

function writePacket(): void {
  memory.copy(WORDS, PACKET_HEADER, 2 * HEADER_WORDS);
  let sum: u32 = 0;
  for (let index = FLAG_WORDS; index < PACKET_WORDS - 1; index++) {
    noise = noise * 1664525 + 1013904223;
    if (index >= HEADER_WORDS) store<u16>(WORDS + 2 * index, legalCode(noise >> 22));
    sum += load<u16>(WORDS + 2 * index);
  }
  store<u16>(WORDS + 2 * (PACKET_WORDS - 1), nineBitWord(sum));
}

/** It takes effect with the next scene that is presented. */
export function selfTestEnable(on: bool): void {
  for (let plane = Plane.Luma; on && plane <= Plane.Chroma; plane++) {
    if (plane === Plane.Luma || !isMultiplexed()) writePacket();
    const cells = CELLS + plane * 4 * packetCells();
    if (isMultiplexed()) packCells(cells, WORDS + (plane === Plane.Luma ? 2 : 0), 4, PACKET_WORDS / 2);
    else packCells(cells, WORDS, 2, PACKET_WORDS);
  }
  isOn = on;
}

/** The packet goes on the last line before the picture that carries nothing else. */
export function composeSelfTest(plan: Plan): void {
  if (!isOn) return;
  packetLine = raster.format.firstActiveOne - 1;
  while (plan.contentAt(packetLine).boxCells > 0) packetLine--;
  cutIn(plan, packetLine, CELLS, 0, packetCells());
  scheduled = plan.contentAt(packetLine);
}

export function selfTestSamples(): i32 {
  return SAMPLES;
}

export function selfTestBuffer(phase: i32): usize {
  return SEEN + phase * 4 * SAMPLES;
}

/** Cycles from the start of the frame to the packet's first word: the last before clock A rises, or the first after. */
export function selfTestDelay(phase: i32): i32 {
  const format = raster.format;
  const clocks = (packetLine * format.lineSamples - format.width) * (isMultiplexed() ? 2 : 1);
  return clocks * format.cyclesPerClock + format.cyclesPerClock / 2 - 1 + phase;
}

function scheduledWord(plane: Plane, sample: i32): u32 {
  const inBox = sample / 3 < i32(scheduled.boxCells);
  const luma = inBox ? scheduled.boxLuma : scheduled.luma;
  const chroma = inBox ? scheduled.boxChroma : scheduled.chroma;
  return cellWord(load<u32>((plane === Plane.Luma ? luma : chroma) + 4 * (sample / 3)), sample % 3);
}

function scheduledLevels(clock: i32): u32 {
  if (isMultiplexed()) return scheduledWord(clock & 1 ? Plane.Luma : Plane.Chroma, clock >> 1) << PIN_DATA;
  return (scheduledWord(Plane.Luma, clock) << PIN_DATA) | (scheduledWord(Plane.Chroma, clock) << PIN_CHROMA);
}

/** The GPIOs that carry data in this format. */
export function selfTestPins(): u32 {
  return (WORD_MASK << PIN_DATA) | (isMultiplexed() ? 0 : WORD_MASK << PIN_CHROMA);
}

let bestSeen: usize = SEEN;

/** Returns how many samples were wrong. One phase may fall on the data's edge, so the better of the two counts. */
export function selfTestCompare(): i32 {
  for (let index = 0; index < SAMPLES; index++)
    store<u32>(EXPECTED + 4 * index, scheduledLevels(index * READ_BACK_STRIDE));
  const early = wrongSamples(EXPECTED, selfTestBuffer(0), SAMPLES, selfTestPins());
  const late = wrongSamples(EXPECTED, selfTestBuffer(1), SAMPLES, selfTestPins());
  bestSeen = selfTestBuffer(i32(late < early));
  return min(early, late);
}

/** A PinFault. Call `selfTestCompare` first. */
export function selfTestFault(pin: i32): i32 {
  return pinFault(pin, EXPECTED, bestSeen, SAMPLES, selfTestPins());
}

/** A ClockFault. Every sample must show each leg in its right state. */
export function selfTestClockFault(hasClockB: bool): i32 {
  return clockFault(1 << PIN_CLOCK_A, u32(hasClockB) << PIN_CLOCK_B, selfTestBuffer(0), selfTestBuffer(1), SAMPLES);
}
