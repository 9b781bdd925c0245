// What the drivers of the output chips take from board/: their pins, the HDMI formats and the S/PDIF program.
import { FORMAT_LIMITS } from '../../../board/chip/format-limits.ts';
import { BOARD_PINS, PINS } from '../../../board/chip/pins.ts';
import { HDMI_FORMATS, type HdmiFormat } from '../../../board/signal/hdmi-formats.ts';
import { constants, stringConstant, table } from './assembly-text.ts';
import { assemble } from './pio-assembler.ts';

/**
 * A bit of S/PDIF is this many ticks of its state machine, in halves of 12 and 13. The clock divider has eight bits of
 * fraction, and with 25 ticks it makes exactly 48 kHz from both 148.5 and 108 MHz. No even count does.
 */
const SPDIF_BIT_TICKS = 25;

const SPDIF_PROGRAM = assemble(`.program spdif
; IEC 60958's biphase-mark code. Autopull at 32 bits, shifting right: a word is a subframe, and its low four bits are
; the levels of its preamble's second half. Even parity brings each subframe to an end at the low level.
preamble:
    set pins, 1 [24]
    nop         [11]
    set pins, 0 [12]
    out pins, 1 [11]
    out pins, 1 [12]
    out pins, 1 [11]
    out pins, 1 [11]
    set y, 27
from_low:
    set pins, 1 [9]
    out x, 1
    jmp !x end_high
end_low:
    set pins, 0 [11]
    jmp y-- from_low
.wrap
from_high:
    set pins, 0 [9]
    out x, 1
    jmp !x end_low
end_high:
    set pins, 1 [11]
    jmp y-- from_high
    jmp preamble
`);

/** For the C runtime. */
export const DRIVER_DEFINITIONS = {
  PIN_SPDIF: BOARD_PINS.hdmi.spdif,
  SPDIF_BIT_TICKS,
  // A block, and a batch that runs on into the next.
  SPDIF_CHANGES: 192 + FORMAT_LIMITS.MAX_BATCH_SAMPLES,
  SPDIF_WRAP_TOP: SPDIF_PROGRAM.wrapTop,
  SPDIF_PROGRAM: `{${SPDIF_PROGRAM.opcodes.join(', ')}}`,
};

/** build/generated/drivers.ts. */
export function driversModule(): string {
  const { hdmi, adv7391 } = BOARD_PINS;
  const fields = Object.keys(HDMI_FORMATS[0]).filter((field) => field !== 'name') as (keyof HdmiFormat)[];
  const names = HDMI_FORMATS.flatMap(({ name }) => name ?? []);
  return [
    constants({ HDMI_SCL: hdmi.scl, HDMI_SDA: hdmi.sda, ENCODER_SCL: adv7391.scl, ENCODER_SDA: adv7391.sda }),
    constants({ PIN_FRAME_TRIGGER: PINS.frameTrigger, PIN_LED: PINS.led }),
    `@unmanaged export class HdmiFormat { ${fields.map((field) => `${field}: u16;`).join(' ')} }`,
    table(
      'HDMI_FORMATS',
      'u16',
      HDMI_FORMATS.flatMap((format) => fields.map((field) => Number(format[field]))),
    ),
    stringConstant('HDMI_FORMAT_NAMES', names.join(' ')),
    constants({ HDMI_FORMAT_COUNT: HDMI_FORMATS.length, NAMED_HDMI_FORMATS: names.length }),
  ].join('\n');
}
