// Waits for the virtual monitor's picture, and holds it to the words that were on the bus at the time.
import { sampleAspectOf } from '../analyze/export/aspect.ts';
import { rgbToPng } from '../analyze/export/png.ts';
import { pictureToRgb, Receiver, type ReceiverOptions } from '../analyze/receiver/index.ts';
import type { DecodedFrame } from '../analyze/receiver/types.ts';
import type { HdmiBoard, Mode, ShownFrame, VirtualBoard } from '../virtual-board/index.ts';
import { BusProbe } from './probe.ts';

const PATIENCE_SECONDS = 1;
/** The chip takes a frame or two to tell the fields apart, find the format and lock to the audio. */
const SETTLING_FRAMES = 4;
/** In 8-bit codes. The guide's matrices have rounded factors, and the link carries eight bits. */
const RGB_TOLERANCE = 3;
/** HDMI's 480i starts at this line of BT.656's. */
const FIRST_480I_LINE = 22;

export interface Display extends Partial<Mode> {
  /** 0 by 0 if the monitor stays dark. */
  width: number;
  height: number;
  interlaced: boolean;
  vic: number;
  audio: { rateHz: number; channelStatus: number[]; jitterUi: number } | null;
  /** The ADV7513's main map. */
  registers: number[];
}

/** One frame at both ends. */
export interface Sighting {
  shown: ShownFrame;
  sent: DecodedFrame;
}

function pictureProblems({ shown, sent }: Sighting): string[] {
  const { picture, signal } = sent;
  const { mode, rows } = shown;
  const top = picture.height === 487 ? picture.rowLines.indexOf(FIRST_480I_LINE) : 0;
  // A DVI monitor is not told that pixels are repeated.
  const step = mode.width / picture.width;
  if (!Number.isInteger(step) || mode.height !== (top > 0 ? 480 : picture.height))
    return [`it shows ${mode.width}x${mode.height}, and the bus has ${picture.width}x${picture.height}`];
  const screen = shown.screen();
  // A monitor's white is 940 in every format.
  const wanted = pictureToRgb({ picture, signal: { ...signal, white: 940 } });
  let wrong = 0;
  for (const [row, channels] of rows.entries()) {
    for (let x = 0, at = (top + row) * picture.width; x < picture.width; x++, at++) {
      const [clock, pixel] = [3 * x * step * mode.pixelRepeat, 3 * (row * mode.width + x * step)];
      let error = 0;
      for (let index = 0; index < 3; index++)
        error = Math.max(error, Math.abs(screen[pixel + index] - wanted[3 * at + index]));
      const chroma = (x & 1 ? picture.cr : picture.cb)[at >> 1];
      const isExact = channels[clock] === chroma << 2 && channels[clock + 1] === picture.y[at] << 2;
      if (error > RGB_TOLERANCE || (mode.encoding === 'ycbcr422' && !isExact)) wrong++;
    }
  }
  return wrong > 0 ? [`${wrong} of its pixels differ from those on the bus`] : [];
}

function sightingProblems(sighting: Sighting, takesAudio: boolean): string[] {
  const { shown, sent } = sighting;
  const lacksSound = !shown.sound && shown.mode.link === 'hdmi' && takesAudio && sent.audio.length > 0;
  return [...shown.problems, ...pictureProblems(sighting), ...(lacksSound ? ['it has no sound'] : [])];
}

/** Runs a board whose signal has started until the monitor has a steady picture, or it is clear that it will not. */
export function watchDisplay(
  board: VirtualBoard,
  hdmi: HdmiBoard,
  options: ReceiverOptions,
  limitSeconds = PATIENCE_SECONDS,
) {
  const { chip, monitor } = hdmi;
  const sentFrames = new Map<number, DecodedFrame>();
  const onFrame = (frame: DecodedFrame) => sentFrames.set(frame.index, frame).delete(frame.index - SETTLING_FRAMES);
  const receiver = new Receiver({ ...options, onFrame });
  const probe = new BusProbe(board, (words) => receiver.push(words));
  const seen: { shown: ShownFrame; index: number; problems?: string[] }[] = [];
  // The monitor's frame ends at VSYNC, just after the same frame has ended on the bus.
  if (monitor) monitor.onFrame = (shown) => probe.frames > 0 && seen.push({ shown, index: probe.frames - 1 });
  const takesAudio = monitor?.abilities.takesAudio === true;
  board.runUntil(() => {
    const last = seen.at(-1);
    const sent = last && sentFrames.get(last.index);
    if (!last || !sent) return false;
    last.problems ??= sightingProblems({ shown: last.shown, sent }, takesAudio);
    return last.problems.length === 0 || seen.length >= SETTLING_FRAMES;
  }, limitSeconds);
  board.onLatch(undefined);
  if (monitor) monitor.onFrame = undefined;

  const { errors } = receiver.finish();
  const { shown, index = -1, problems: known } = seen.at(-1) ?? {};
  const sent = sentFrames.get(index);
  const sighting = shown && sent && { shown, sent };
  const whyDark = chip.problem ? `the ADV7513 says that ${chip.problem}` : 'it finds no whole frame';
  const unseen = shown ? 'its frame was not found on the bus' : `it stays dark: ${whyDark}`;
  const problems = known ?? (sighting ? sightingProblems(sighting, takesAudio) : [unseen]);
  const { rateHz = 0, channelStatus = [] } = shown?.sound ?? {};
  const display: Display = {
    ...(shown?.mode ?? { width: 0, height: 0, interlaced: false, vic: 0 }),
    audio: shown?.sound ? { rateHz, channelStatus, jitterUi: chip.audioInput.jitterUi } : null,
    registers: [...chip.snapshot()],
  };
  const busProblems = errors.length > 0 ? ['the words had errors while the monitor was watched'] : [];
  return { display, sighting, problems: [...problems.map((text) => `the monitor: ${text}`), ...busProblems] };
}

export function describeDisplay({ width, height, interlaced, vic, fieldRateHz = 0, audio, ...mode }: Display): string {
  if (width === 0) return 'Monitor: no picture';
  const parts = [
    `${width}x${height}${interlaced ? 'i' : 'p'} at ${Number(fieldRateHz.toFixed(2))} Hz`,
    `VIC ${vic}`,
    `${mode.link?.toUpperCase()} ${mode.encoding === 'rgb' ? `RGB in ${mode.range} range` : 'YCbCr'}`,
    audio ? `audio at ${audio.rateHz / 1000} kHz` : 'no audio',
  ];
  return `Monitor: ${parts.join(', ')}${mode.listed ? '' : '. Its EDID does not list this, so a real one may refuse it'}`;
}

/** The monitor's screen. It takes the shape from the InfoFrame. */
export function displayToPng({ shown, sent }: Sighting, squarePixels?: boolean): Promise<Buffer> {
  const [across, down] = sampleAspectOf(sent, shown.mode.aspect === '16:9');
  const copies = Math.max(1, Math.round(shown.mode.width / sent.picture.width));
  return rgbToPng(shown.screen(), shown.mode, [across, down * copies], squarePixels);
}
