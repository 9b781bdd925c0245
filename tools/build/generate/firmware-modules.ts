// The AssemblyScript modules under build/generated/, which carry the descriptions in board/ into the firmware.
import { planClock } from '../../../board/chip/clocks.ts';
import { ENGINE } from '../../../board/chip/engine.ts';
import { PINS } from '../../../board/chip/pins.ts';
import {
  activeLines,
  FORMATS,
  type Format,
  frameRateHz,
  UNREACHABLE_FORMATS,
  UNREACHABLE_REASON,
} from '../../../board/signal/formats.ts';
import { SETTINGS } from '../../../board/signal/settings/index.ts';
import { DIRECTORY, FLASH_MAP } from '../../../board/storage/flash-map.ts';
import { constants, enumeration, memberName, stringConstant, table } from './assembly-text.ts';
import { fontModule } from './font.ts';
import { byteWords } from './packet-tables.ts';
import * as tables from './tables.ts';

const FAMILIES = ['gost', 'sd', 'hd'];
const SCANS = ['progressive', 'interlaced', 'segmented'];
const ASPECT_UNIT = 110;

/** Line numbers that a progressive format does not have are 0. */
function formatRecord(format: Format): Record<string, number> {
  const [one, two] = format.fields;
  return {
    family: FAMILIES.indexOf(format.family),
    scan: SCANS.indexOf(format.scan),
    busBits: format.busBits,
    clockHz: format.clockHz,
    cyclesPerClock: planClock(format).cyclesPerClock,
    sampleRateHz: format.clockHz / (format.busBits === 10 ? 2 : 1),
    nominalFrameRate: Math.round(frameRateHz(format)),
    lineSamples: format.lineSamples,
    width: format.width,
    lines: format.lines,
    activeLines: activeLines(format),
    firstActiveOne: one.firstActive,
    lastActiveOne: one.lastActive,
    firstActiveTwo: two?.firstActive ?? 0,
    lastActiveTwo: two?.lastActive ?? 0,
    fieldOneStart: format.fieldOneStart,
    fieldTwoStart: format.fieldTwoStart,
    switchingOne: format.switchingLines[0],
    switchingTwo: format.switchingLines[1] ?? 0,
    sampleAspect: Math.round(format.sampleAspect * ASPECT_UNIT),
  };
}

function formatsModule(): string[] {
  const records = FORMATS.map(formatRecord);
  const fields = Object.keys(records[0]).map((name) => `${name}: i32;`);
  return [
    enumeration('Family', FAMILIES),
    enumeration('Scan', SCANS),
    `@unmanaged export class Format { ${fields.join(' ')} }`,
    table('FORMAT_RECORDS', 'i32', records.flatMap(Object.values)),
    stringConstant('FORMAT_ALIASES', FORMATS.map(({ name, aliases }) => aliases[0] ?? name).join(' ')),
    stringConstant('UNREACHABLE_FORMATS', UNREACHABLE_FORMATS.join(' ')),
    stringConstant('UNREACHABLE_REASON', UNREACHABLE_REASON),
    constants({
      ASPECT_UNIT,
      FORMAT_COUNT: FORMATS.length,
      MAX_WIDTH: Math.max(...FORMATS.map(({ width }) => width)),
      MAX_LINES: Math.max(...FORMATS.map(({ lines }) => lines)),
      MAX_BLANKING: Math.max(...FORMATS.map(({ lineSamples, width }) => lineSamples - width)),
    }),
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
  return [
    enumeration('Setting', names),
    ...SETTINGS.flatMap((setting) =>
      'choices' in setting ? enumeration(`${memberName(setting.name)}Choice`, setting.choices) : [],
    ),
    constants({ SETTING_COUNT: SETTINGS.length, SETTING_STORE_BYTES: offsets[SETTINGS.length] }),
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
    'font.ts': fontModule(),
    'formats.ts': formatsModule().join('\n'),
    'settings.ts': settingsModule().join('\n'),
    'tables.ts': tablesModule().join('\n'),
  };
}
