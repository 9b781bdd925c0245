// The AssemblyScript modules under build/generated/, which carry the descriptions in board/ into the firmware.
import { BATCH_COSTS, COMPOSER_COSTS, COMPOSER_LINE } from '../../../board/chip/core0-costs.ts';
import { ENGINE } from '../../../board/chip/engine.ts';
import { FORMAT_LIMITS } from '../../../board/chip/format-limits.ts';
import { PINS } from '../../../board/chip/pins.ts';
import { FORMATS, UNREACHABLE_FORMATS, UNREACHABLE_REASON } from '../../../board/signal/formats.ts';
import { SETTINGS } from '../../../board/signal/settings/index.ts';
import { DIRECTORY, FLASH_MAP } from '../../../board/storage/flash-map.ts';
import { constants, enumeration, memberName, stringConstant, table } from './assembly-text.ts';
import { driversModule } from './drivers.ts';
import { fontModule } from './font.ts';
import { ASPECT_UNIT, FAMILIES, formatBytes, formatRecord, MATRICES, SCANS } from './format-record.ts';
import { byteWords } from './packet-tables.ts';
import { captureModule } from './sampler.ts';
import * as tables from './tables.ts';

function recordClass(name: string, types: Record<string, object>): string {
  const fields = Object.entries(types).flatMap(([type, values]) =>
    Object.keys(values).map((field) => `${field}: ${type};`),
  );
  return `@unmanaged export class ${name} { ${fields.join(' ')} }`;
}

function formatsModule(): string[] {
  const { numbers, flags } = formatRecord(FORMATS[0]);
  const records = FORMATS.map(formatBytes);
  return [
    enumeration('Family', FAMILIES),
    enumeration('Scan', SCANS),
    enumeration('Matrix', MATRICES),
    recordClass('Format', { i32: numbers, bool: flags }),
    // Only the specs read this table. The firmware takes its records from the runtime's, in flash.
    table(
      'FORMAT_RECORDS',
      'i32',
      records.flatMap(({ buffer }) => [...new Int32Array(buffer)]),
    ),
    stringConstant('FORMAT_ALIASES', FORMATS.map(({ name, aliases }) => aliases[0] ?? name).join(' ')),
    stringConstant('UNREACHABLE_FORMATS', UNREACHABLE_FORMATS.join(' ')),
    stringConstant('UNREACHABLE_REASON', UNREACHABLE_REASON),
    constants({ ...FORMAT_LIMITS, ASPECT_UNIT, FORMAT_COUNT: FORMATS.length, FORMAT_BYTES: records[0].length }),
  ];
}

function costsModule(): string[] {
  return [
    constants({ ...BATCH_COSTS, COMPOSER_LINE }),
    recordClass('ComposerCosts', { i32: COMPOSER_COSTS.NO_CRC }),
    ...Object.entries(COMPOSER_COSTS).map(([name, costs]) => table(name, 'i32', Object.values(costs))),
  ];
}

function settingsModule(): string[] {
  const names = SETTINGS.map(({ name }) => name);
  const capacities = SETTINGS.map((setting) => ('choices' in setting ? 0 : setting.maxBytes));
  // Each value is stored behind two 32-bit words, and aligned to them.
  const offsets = [0];
  for (const [index, bytes] of capacities.entries()) offsets.push(offsets[index] + 8 + 4 * Math.ceil(bytes / 4));
  const texts = SETTINGS.map((setting) =>
    JSON.stringify('choices' in setting ? setting.choices.join(' ') : setting.initial),
  );
  const restarting = SETTINGS.flatMap(({ restarts }, index) => (restarts ? [index] : []));
  return [
    enumeration('Setting', names),
    table('RESTARTING_SETTINGS', 'u16', restarting),
    constants({
      RESTARTING_COUNT: restarting.length,
      // A byte for each one's choice or length, and its text.
      RESTARTING_BYTES: restarting.reduce((sum, index) => sum + 1 + capacities[index], 0),
    }),
    ...SETTINGS.flatMap((setting) =>
      'choices' in setting ? enumeration(`${memberName(setting.name)}Choice`, setting.choices) : [],
    ),
    constants({ SETTING_COUNT: SETTINGS.length, SETTING_STORE_BYTES: offsets[SETTINGS.length] }),
    stringConstant('SETTING_PLACEHOLDERS', SETTINGS.map((one) => ('choices' in one ? '' : one.placeholder)).join(' ')),
    stringConstant('SETTING_NAMES', names.join(' ')),
    `@lazy export const SETTING_TEXTS: StaticArray<string> = [${texts.join(', ')}];`,
    table('SETTING_CAPACITIES', 'u16', capacities),
    table('SETTING_OFFSETS', 'u16', offsets),
    table(
      'SETTING_BUILT_IN',
      'u8',
      SETTINGS.map((setting) => Number('builtIn' in setting)),
    ),
  ];
}

function tablesModule(): string[] {
  const { COLOUR_UNIT, TAP_BITS, LUMA_EDGE_REACH, CHROMA_EDGE_REACH, SINE_BITS, SINE_STEPS_LOG2, CRC18_POLYNOMIAL } =
    tables;
  return [
    constants({
      COLOUR_UNIT,
      TAP_BITS,
      LUMA_EDGE_REACH,
      CHROMA_EDGE_REACH,
      SINE_BITS,
      SINE_STEPS_LOG2,
      CRC18_POLYNOMIAL,
    }),
    table('BYTE_WORDS', 'u16', byteWords()),
    table('TIMING_WORDS', 'u16', tables.timingWords()),
    table('BT709_WEIGHTS', 'i32', tables.lumaWeights('bt709')),
    table('BT601_WEIGHTS', 'i32', tables.lumaWeights('bt601')),
    table('TRANSFER_CURVE', 'u16', tables.transferCurve()),
    table('LUMA_EDGE_TAPS', 'i16', tables.edgeTaps(LUMA_EDGE_REACH)),
    table('CHROMA_EDGE_TAPS', 'i16', tables.edgeTaps(CHROMA_EDGE_REACH)),
    constants({ RP219_EDGE_REACH: tables.RP219_EDGE_REACH }),
    table('RP219_EDGE_TAPS', 'i16', tables.edgeTaps(tables.RP219_EDGE_REACH)),
    table('QUARTER_SINE', 'i32', tables.quarterSine()),
    table('CRC18_TABLE', 'u32', tables.crcTable(CRC18_POLYNOMIAL)),
  ];
}

/** File names and their text. */
export function firmwareModules(): Record<string, string> {
  const pins = { PIN_DATA: PINS.data, PIN_CHROMA: PINS.chroma, PIN_CLOCK_A: PINS.clockA, PIN_CLOCK_B: PINS.clockB };
  return {
    'board.ts': constants({ ...ENGINE, ...FLASH_MAP, ...DIRECTORY, ...pins }),
    'capture.ts': captureModule(),
    'costs.ts': costsModule().join('\n'),
    'font.ts': fontModule(),
    'drivers.ts': driversModule(),
    'formats.ts': formatsModule().join('\n'),
    'settings.ts': settingsModule().join('\n'),
    'tables.ts': tablesModule().join('\n'),
  };
}
