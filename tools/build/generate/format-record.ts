// A format as the firmware holds it: 32-bit numbers, then a byte for each flag, then the PIO program.
// The AssemblyScript class, the C struct and the bytes all come from the one list here.
import { planClock } from '../../../board/chip/clocks.ts';
import { pictureCosts } from '../../../board/chip/core0-costs.ts';
import { AUDIO_RATE_HZ, checkFormat } from '../../../board/chip/format-limits.ts';
import { PINS } from '../../../board/chip/pins.ts';
import { activeLines, type Format, frameRateHz, isMultiplexed, lineClocks } from '../../../board/signal/formats.ts';
import { programsFor, tickProgram } from './pio-programs.ts';

export const FAMILIES = ['gost', 'sd', 'hd'];
export const SCANS = ['progressive', 'interlaced', 'segmented'];
export const MATRICES = ['bt601', 'bt709'];
/** `sampleAspect` is in these parts of 1. It makes whole numbers of 10/11 and 12/11, and of four thirds of each. */
export const ASPECT_UNIT = 330;

interface FormatRecord {
  numbers: Record<string, number>;
  flags: Record<string, boolean>;
  program: number[];
}

/** The line numbers of a second field are 0 in a progressive format. */
function lineNumbers(format: Format): Record<string, number> {
  const [one, two] = format.fields;
  const [edhOne, edhTwo] = format.edhFields;
  return {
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
    firstVancOne: format.firstVancLines[0],
    firstVancTwo: format.firstVancLines[1] ?? 0,
    edhFirstOne: edhOne?.firstActive ?? 0,
    edhLastOne: edhOne?.lastActive ?? 0,
    edhFirstTwo: edhTwo?.firstActive ?? 0,
    edhLastTwo: edhTwo?.lastActive ?? 0,
  };
}

function ancillaryNumbers(format: Format): Record<string, number> {
  const { audioSequence, timecodeAfterSwitch, afdAfterSwitch } = format;
  const [audioSamples] = audioSequence;
  return {
    audioFrames: audioSequence.length,
    audioSamples,
    // Bit n is set if frame n of the sequence has one sample fewer than `audioSamples`.
    audioShortFrames: audioSequence.reduce((bits, samples, frame) => bits | ((audioSamples - samples) << frame), 0),
    clocksInEightSamples: Math.round((8 * format.clockHz) / AUDIO_RATE_HZ),
    payloadId: format.payloadId | 0,
    timecodeAfterSwitch,
    afdAfterSwitch,
  };
}

/** What the runtime sets the PLL and the state machines to. */
function chipNumbers(format: Format): Record<string, number> {
  const { cyclesPerClock, feedbackDivider, postDivider1, postDivider2 } = planClock(format);
  const { waitLoops, ticksAfterFirst } = tickProgram(format);
  const chromaPin = isMultiplexed(format) ? PINS.data : PINS.chroma;
  return { cyclesPerClock, feedbackDivider, postDivider1, postDivider2, chromaPin, waitLoops, ticksAfterFirst };
}

/** Throws if the firmware cannot send the format. */
export function formatRecord(format: Format): FormatRecord {
  checkFormat(format);
  const { clockHz, lineSamples, width, stripRows, fontPixelRows, patternRateHz, pulseNs, fourByThreeSamples } = format;
  const { hasLineNumbers, allowsDoubledTrs, allowsWhite960, isWidescreen, hasOwnPayloadId } = format;
  return {
    numbers: {
      family: FAMILIES.indexOf(format.family),
      scan: SCANS.indexOf(format.scan),
      matrix: MATRICES.indexOf(format.matrix),
      clockHz,
      lineClocks: lineClocks(format),
      nominalFrameRate: Math.round(frameRateHz(format)),
      lineSamples,
      width,
      ...lineNumbers(format),
      sampleAspect: Math.round(format.sampleAspect * ASPECT_UNIT),
      stripRows,
      fontPixelRows,
      patternRateHz,
      pulseNs,
      fourByThreeSamples,
      pllTestRow: format.pllTestRow,
      ...ancillaryNumbers(format),
      ...pictureCosts(format),
      ...chipNumbers(format),
    },
    flags: {
      isMultiplexed: isMultiplexed(format),
      hasLineNumbers,
      allowsCrc: format.lineCrc !== 'never',
      needsCrc: format.lineCrc === 'always',
      allowsDoubledTrs,
      allowsWhite960,
      allowsEdh: format.edhFields.length > 0,
      isWidescreen,
      has299mAudio: format.audioStandard === '299M',
      hasTimecodeInHanc: format.timecodeSpace === 'hanc',
      hasOwnPayloadId,
    },
    program: programsFor(format).flatMap(({ opcodes }) => opcodes),
  };
}

/** The record as it lies in memory, with the padding that C gives it. */
export function formatBytes(format: Format): Uint8Array {
  const { numbers, flags, program } = formatRecord(format);
  const padded = (bytes: number[], multiple: number): number[] => [
    ...bytes,
    ...Array(-bytes.length & (multiple - 1)).fill(0),
  ];
  const numberBytes = new Uint8Array(Int32Array.from(Object.values(numbers)).buffer);
  const head = padded([...numberBytes, ...Object.values(flags).map(Number)], 2);
  return Uint8Array.from(padded([...head, ...new Uint8Array(Uint16Array.from(program).buffer)], 4));
}
