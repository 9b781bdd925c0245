// The state machines that read the bus for `linecast capture`. The firmware adds the pins and the delays.
import { CAPTURE } from '../../../board/chip/capture.ts';
import { planPll } from '../../../board/chip/clocks.ts';
import { WORD_BITS } from '../../../board/chip/pins.ts';
import { constants, table } from './assembly-text.ts';
import { assemble, assembleInstruction, type PioProgram } from './pio-assembler.ts';

/** The capture role runs at the first. It counts the bus clock at both, since a fast clock aliases differently at each. */
const SYSTEM_HZ = { FAST: 148_500_000, SLOW: 108_000_000 };

const PADS = assemble(`.program pads
; Autopush at 30 bits, shifting right. X holds the cycles from the frame's first word to the first sample, less two,
; and Y the words in a line, less three. The instruction after each sample is stretched to fill the word.
    wait 0 gpio 0
    wait 1 gpio 0
count:
    jmp x-- count
.wrap_target
    in pins, ${WORD_BITS}
    mov x, y
word:
    in pins, ${WORD_BITS}
    jmp x-- word
    in pins, ${WORD_BITS}
    nop             ; or zeros, to fill the line's last cell
`);

const BUS = assemble(`.program bus
; Autopush at 30 bits, shifting right. A delay after the falling edge puts the sample at the rising one.
    wait 1 gpio 0
    wait 0 gpio 0
    in pins, ${WORD_BITS}
`);

const CLOCK = assemble(`.program clock
; Autopush at 30 bits, shifting right.
    in pins, 1
`);

function program(name: string, { opcodes, wrapBottom }: PioProgram): string {
  const numbers = { [`${name}_LENGTH`]: opcodes.length, [`${name}_WRAP`]: wrapBottom };
  return `${table(name, 'u16', opcodes)}\n${constants(numbers)}`;
}

/** For the C runtime. */
export const SAMPLER_DEFINITIONS = {
  ...CAPTURE,
  OPCODE_MOV_Y_OSR: assembleInstruction('mov y, osr'),
  ...Object.fromEntries(
    Object.entries(SYSTEM_HZ).map(([name, hz]) => {
      const plan = planPll(hz);
      return [`PLL_PLAN_${name}`, `${plan?.feedbackDivider}, ${plan?.postDivider1}, ${plan?.postDivider2}`];
    }),
  ),
};

/** build/generated/capture.ts. */
export function captureModule(): string {
  return [
    constants({ ...CAPTURE, FAST_SYSTEM_HZ: SYSTEM_HZ.FAST, SLOW_SYSTEM_HZ: SYSTEM_HZ.SLOW }),
    constants({ OPCODE_IN_NULL: assembleInstruction('in null, 0') }),
    program('PADS_PROGRAM', PADS),
    program('BUS_PROGRAM', BUS),
    program('CLOCK_PROGRAM', CLOCK),
  ].join('\n');
}
