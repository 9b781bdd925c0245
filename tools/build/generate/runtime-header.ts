// build/generated/board.h, which carries the descriptions in board/ into the C runtime.
import { CRYSTAL_HZ, type PllPlan, planClock, planPll } from '../../../board/chip/clocks.ts';
import { ENGINE } from '../../../board/chip/engine.ts';
import { PINS, WORD_BITS } from '../../../board/chip/pins.ts';
import { FORMATS, type Format } from '../../../board/signal/formats.ts';
import { DIRECTORY, FLASH_MAP } from '../../../board/storage/flash-map.ts';
import { DRIVER_DEFINITIONS } from './drivers.ts';
import { formatBytes, formatRecord } from './format-record.ts';
import { assembleInstruction } from './pio-assembler.ts';
import { CLOCK_A_LOW, planeProgram, readBackProgram, tickProgram } from './pio-programs.ts';
import { SAMPLER_DEFINITIONS } from './sampler.ts';

/** Twice the USB clock, so that the system can run from it while its own PLL locks (erratum RP2350-E12). */
const USB_PLL_HZ = 96_000_000;

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function pll(plan: PllPlan | undefined): string {
  if (!plan) throw new Error('the PLL has no exact setting');
  return `${plan.feedbackDivider}, ${plan.postDivider1}, ${plan.postDivider2}`;
}

function formatStruct(): string {
  const { numbers, flags } = formatRecord(FORMATS[0]);
  const names = (fields: object): string => Object.keys(fields).map(snakeCase).join(', ');
  return `struct format { int32_t ${names(numbers)}; uint8_t ${names(flags)}; uint16_t program[PROGRAM_LENGTH]; };`;
}

function formatInitialiser(format: Format): string {
  const { numbers, flags, program } = formatRecord(format);
  return `{${[...Object.values(numbers), ...Object.values(flags)].map(Number).join(', ')}, {${program.join(', ')}}}`;
}

export function runtimeHeader(): string {
  const plane = planeProgram(FORMATS[0]);
  const tick = tickProgram(FORMATS[0]);
  const readBack = readBackProgram(FORMATS[0]);
  const pins = Object.entries(PINS).map(([name, gpio]) => [`PIN_${snakeCase(name).toUpperCase()}`, gpio]);
  const definitions = {
    ...ENGINE,
    ...FLASH_MAP,
    ...DIRECTORY,
    ...Object.fromEntries(pins),
    ...DRIVER_DEFINITIONS,
    ...SAMPLER_DEFINITIONS,
    WORD_BITS,
    CRYSTAL_HZ,
    CLOCK_A_LOW,
    PLL_PLAN_AT_BOOT: pll(planClock(FORMATS[0])),
    PLL_PLAN_USB: pll(planPll(USB_PLL_HZ)),
    USB_CLOCK_DIVIDER: USB_PLL_HZ / 48e6,
    PROGRAM_LENGTH: readBack.wrapTop + 1,
    PLANE_SIDE_SET_BITS: plane.sideSetBits,
    LUMA_ENTRY: plane.labels.luma_entry,
    CHROMA_ENTRY: plane.labels.chroma_entry,
    TICK_ENTRY: tick.labels.entry,
    TICK_WRAP_BOTTOM: tick.wrapBottom,
    TICK_WRAP_TOP: tick.wrapTop,
    READ_BACK_ENTRY: readBack.labels.entry,
    READ_BACK_WRAP: readBack.wrapTop,
    OPCODE_MOV_X_OSR: assembleInstruction('mov x, osr'),
    OPCODE_JMP: assembleInstruction('jmp 0'),
    OPCODE_PULL: assembleInstruction('pull'),
    OPCODE_MOV_ISR_OSR: assembleInstruction('mov isr, osr'),
    OPCODE_SET_PINS: assembleInstruction('set pins, 0'),
    OPCODE_SET_PINDIRS: assembleInstruction('set pindirs, 0'),
    FORMAT_BYTES: formatBytes(FORMATS[0]).length,
    FORMAT_RECORDS: `{${FORMATS.map(formatInitialiser).join(', \\\n')}}`,
  };
  const lines = Object.entries(definitions).map(([name, value]) => `#define ${name} ${value}`);
  return ['#pragma once', '#include <stdint.h>', ...lines, formatStruct()].join('\n');
}
