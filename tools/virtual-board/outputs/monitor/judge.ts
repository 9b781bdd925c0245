// Reads a frame's AVI InfoFrame, and holds the frame to CTA-861 and to the monitor's own EDID.
import { type Aspect, CTA_FORMATS, type CtaFormat, fieldRateOf, type Timing } from '../cta-861.ts';
import type { Abilities } from './abilities.ts';
import type { MeasuredFrame } from './raster.ts';

const LEAST_TMDS_HZ = 25e6;
const CLOCK_TOLERANCE = 0.005;
/** A packet of 32 clocks, with its preambles and guard bands. */
const LEAST_HDMI_BLANKING = 58;
const MEASURES: [keyof Timing, string][] = [
  ['width', 'the active width'],
  ['hFront', 'the horizontal front porch'],
  ['hSync', 'HSYNC'],
  ['hBack', 'the horizontal back porch'],
  ['height', 'the active height'],
  ['vFront', 'the vertical front porch'],
  ['vSync', 'VSYNC'],
  ['vBack', 'the vertical back porch'],
  ['interlaced', 'interlacing'],
];

/** What the monitor makes of the signal. */
export interface Mode {
  /** Of the picture, once repeated pixels are dropped. */
  width: number;
  height: number;
  interlaced: boolean;
  /** From the InfoFrame or, on DVI, from the timing. 0 if CTA-861 has no such format. */
  vic: number;
  fieldRateHz: number;
  clockHz: number;
  link: 'hdmi' | 'dvi';
  encoding: 'rgb' | 'ycbcr422' | 'ycbcr444';
  range: 'limited' | 'full';
  matrix: 'bt601' | 'bt709';
  aspect: Aspect | null;
  pixelRepeat: number;
  /** Whether the EDID lists the format. A real monitor may refuse one that it does not list; this one shows it. */
  listed: boolean;
}

export function hasValidChecksum(infoFrame: Uint8Array): boolean {
  return infoFrame.reduce((sum, byte) => sum + byte) % 256 === 0;
}

function isNear(value: number, wanted: number): boolean {
  return Math.abs(value / wanted - 1) <= CLOCK_TOLERANCE;
}

function ctaProblems({ timing, state }: MeasuredFrame, format: CtaFormat): string[] {
  const wanted = `in CTA-861 format ${format.vic}`;
  const problems = MEASURES.filter(([key]) => timing[key] !== format[key]).map(
    ([key, name]) => `${name} is ${timing[key]}, and is ${format[key]} ${wanted}`,
  );
  if (!isNear(state.clockHz, format.clockHz))
    problems.push(`the clock is ${state.clockHz / 1e6} MHz, and is ${format.clockHz / 1e6} MHz ${wanted}`);
  if (state.hsyncPositive !== format.syncsPositive || state.vsyncPositive !== format.syncsPositive)
    problems.push(`both syncs are ${format.syncsPositive ? 'positive' : 'negative'} ${wanted}`);
  return problems;
}

function otherProblems({ timing, state }: MeasuredFrame): string[] {
  const problems = MEASURES.filter(([key]) => key !== 'interlaced' && !(Number(timing[key]) > 0)).map(
    ([key, name]) => `${name} is ${timing[key]}`,
  );
  if (state.clockHz < LEAST_TMDS_HZ) problems.push(`the clock is ${state.clockHz / 1e6} MHz, and the least is 25 MHz`);
  if (state.isHdmi && timing.hFront + timing.hSync + timing.hBack < LEAST_HDMI_BLANKING)
    problems.push('line blanking has no room for a packet');
  return problems;
}

export function judge(frame: MeasuredFrame, abilities: Abilities): { mode: Mode; problems: string[] } {
  const { timing, state } = frame;
  const { isHdmi, clockHz, aviInfoFrame } = state;
  const [first = 0, second = 0, third = 0, toldVic = 0, fifth = 0] = aviInfoFrame?.subarray(4) ?? [];
  const fieldRateHz = fieldRateOf(timing, clockHz);
  const alike = CTA_FORMATS.find(
    (each) =>
      each.width === timing.width &&
      each.height === timing.height &&
      isNear(fieldRateHz, fieldRateOf(each, each.clockHz)),
  );
  const format = CTA_FORMATS.find(({ vic }) => vic === toldVic) ?? alike;
  const vic = isHdmi ? toldVic : (alike?.vic ?? 0);
  const encoding = (['rgb', 'ycbcr422', 'ycbcr444'] as const)[(first >> 5) & 3] ?? 'rgb';
  const pixelRepeat = (fifth & 15) + 1;
  // Unless it is told, RGB is limited in a television format, and full in a computer's or on DVI.
  const toldRange = (third >> 2) & 3;
  const isFull = encoding === 'rgb' && (toldRange === 0 ? !isHdmi || vic <= 1 : toldRange === 2);
  const isSd = second >> 6 === 0 ? frame.rows.length < 720 : second >> 6 === 1;
  const mode: Mode = {
    width: Math.floor(timing.width / pixelRepeat),
    height: frame.rows.length,
    interlaced: timing.interlaced,
    vic,
    fieldRateHz,
    clockHz,
    link: isHdmi ? 'hdmi' : 'dvi',
    encoding,
    range: isFull ? 'full' : 'limited',
    matrix: isSd ? 'bt601' : 'bt709',
    aspect: ([null, '4:3', '16:9', null] as const)[(second >> 4) & 3],
    pixelRepeat,
    listed: abilities.lists(vic, timing, clockHz),
  };
  const checks: [boolean, string][] = [
    [isHdmi && !abilities.isHdmi, 'the signal is HDMI, and the monitor promises only DVI'],
    [isHdmi && !aviInfoFrame, 'there is no AVI InfoFrame'],
    [aviInfoFrame !== undefined && !hasValidChecksum(aviInfoFrame), 'the AVI InfoFrame has a wrong checksum'],
    [isHdmi && vic !== (format?.vic ?? 0), `the AVI InfoFrame says format ${vic}, and the timing is not that`],
    [isHdmi && !!format && mode.aspect !== format.aspect, `the AVI InfoFrame's aspect is not ${format?.aspect}`],
    [
      isHdmi && !!format && pixelRepeat !== format.repeat,
      `the AVI InfoFrame says that pixels come ${pixelRepeat} times`,
    ],
    [encoding === 'ycbcr422' && !abilities.takes422, 'the monitor does not take YCbCr 4:2:2'],
    [encoding === 'ycbcr444' && !abilities.takes444, 'the monitor does not take YCbCr 4:4:4'],
    [state.isMuted, 'the transmitter asks for the picture to be muted'],
  ];
  const failed = checks.filter(([fails]) => fails).map(([, text]) => text);
  return {
    mode,
    problems: [...frame.problems, ...(format ? ctaProblems(frame, format) : otherProblems(frame)), ...failed],
  };
}
