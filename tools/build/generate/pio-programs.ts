import { lineCycles, planClock } from '../../../board/chip/clocks.ts';
import { ENGINE } from '../../../board/chip/engine.ts';
import { PINS, WORD_BITS } from '../../../board/chip/pins.ts';
import { type Format, isMultiplexed } from '../../../board/signal/formats.ts';
import { assemble, type PioProgram } from './pio-assembler.ts';

/** Side-set values: bit 0 is clock A and bit 1 is clock B. */
export const CLOCK_A_LOW = 2;
const CLOCK_A_HIGH = 1;

/**
 * The luma and the chroma state machine both run this. On the 10-bit bus they take turns on the same pins, so each
 * rests for a word after each of its own; on the 20-bit bus they run side by side, and never reach the rests.
 *
 * A rest has no side-set. The datasheet does not say whether an instruction's side-set goes on being asserted through
 * its delay, and if it does, a resting machine would fight the other for the clock.
 */
export function planeProgram(format: Format): PioProgram {
  const { cyclesPerClock } = planClock(format);
  const takesTurns = isMultiplexed(format);
  const low = `side ${CLOCK_A_LOW} [${cyclesPerClock / 2 - 1}]`;
  const high = `side ${CLOCK_A_HIGH} [${cyclesPerClock / 2 - 1}]`;
  const rest = `[${takesTurns ? cyclesPerClock - 1 : 0}]`;
  const [second, third] = ['second', 'third'].map((word) => (takesTurns ? `rest_${word}` : word).padEnd(11));
  const nextCell = (takesTurns ? 'jmp rest_first' : 'out pc, 2').padEnd(15);
  const lumaPin = PINS.data;
  const chromaPin = takesTurns ? PINS.data : PINS.chroma;
  return assemble(`.program plane
; Luma on GPIO ${lumaPin} up, chroma on GPIO ${chromaPin} up, clock A and B on GPIO ${PINS.clockA} and ${PINS.clockB}.
; Autopull at 32 bits, shifting right. The low two bits of a cell are the address that sends it.
.origin 0
.side_set 2 opt
full_cell:
    out pins, ${WORD_BITS}     ${low}
    jmp ${second}  ${high}
short_cell:
    out pins, ${2 * WORD_BITS}     ${low}  ; sends one word and drops the next
    jmp ${third}  ${high}
rest_second:
    nop              ${rest}
second:
    out pins, ${WORD_BITS}     ${low}
    jmp ${third}  ${high}
rest_third:
    nop              ${rest}
third:
    out pins, ${WORD_BITS}     ${low}
    ${nextCell}  ${high}
rest_first:
    out pc, 2        ${rest}
public chroma_entry:
    out pc, 2
public luma_entry:
    ${nextCell.trim()}
`);
}

const WAIT_LOOP_CYCLES = 32;
const TICK_FIXED_CYCLES = 5;

export interface TickProgram extends PioProgram {
  /** What the state machine needs in its OSR and ISR. */
  waitLoops: number;
  ticksAfterFirst: number;
}

/** Counts out the frame: it wakes core 1 for each batch of lines, and holds the frame trigger high during the first. */
export function tickProgram(format: Format): TickProgram {
  const tickCycles = ENGINE.BATCH_LINES * lineCycles(format);
  const waitLoops = Math.floor((tickCycles - TICK_FIXED_CYCLES) / WAIT_LOOP_CYCLES) - 1;
  const ticksAfterFirst = format.lines / ENGINE.BATCH_LINES - 1;
  const program = assemble(`.program tick
; Frame trigger on GPIO ${PINS.frameTrigger}. OSR = ${waitLoops}, ISR = ${ticksAfterFirst}: a tick is ${tickCycles} cycles.
.origin ${planeProgram(format).opcodes.length}
public entry:
    nop                   ; while the planes fetch their first cell
.wrap_target
    set pins, 1
    mov y, isr
tick:
    irq ${ENGINE.FLAG_TICK}
    mov x, osr [${(tickCycles - TICK_FIXED_CYCLES) % WAIT_LOOP_CYCLES}]
count:
    jmp x-- count [${WAIT_LOOP_CYCLES - 1}]
    jmp y-- next
.wrap
next:
    set pins, 0
    jmp tick
`);
  return { ...program, waitLoops, ticksAfterFirst };
}

/** Reads the pins for the self-test. It starts from the frame trigger at its pad, which is as late as the data is. */
export function readBackProgram(format: Format): PioProgram {
  return assemble(`.program read_back
; Autopush at 32 bits. X holds the cycles from the frame's first word to the first sample, less two.
.origin ${planeProgram(format).opcodes.length + tickProgram(format).opcodes.length}
public entry:
    wait 0 gpio ${PINS.frameTrigger}
    wait 1 gpio ${PINS.frameTrigger}
count:
    jmp x-- count
.wrap_target
    in pins, 32 [${ENGINE.READ_BACK_STRIDE * planClock(format).cyclesPerClock - 1}]
`);
}

/** In the order of instruction memory. */
export function programsFor(format: Format): PioProgram[] {
  return [planeProgram(format), tickProgram(format), readBackProgram(format)];
}
