// How long `linecast capture` takes. The firmware is emulated, and its USB port is held to a calculated rate.
import { busyScene } from '../tests/build/picture/pictures.ts';
import { analyzeWords } from '../tools/analyze/receiver/index.ts';
import { buildImage } from '../tools/build/image.ts';
import type { Settings } from '../tools/build/uf2/settings.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { captureFrame, captureLine } from '../tools/device/capture/index.ts';
import { ConsoleLink, fieldsOf } from '../tools/device/link.ts';
import { VirtualUsb } from '../tools/device/virtual.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';
import { inScratchFolder, type Section } from './support.ts';

/**
 * A full-speed frame of 1 ms holds 19 bulk packets (USB 2.0 Table 5-9). The port has one buffer, so it is taken to
 * miss every other turn.
 */
const PACKET_SECONDS = 2e-3 / 19;
/** A frame for the host to pass a reply on, and another to send the next command. */
const TURNAROUND_SECONDS = 2e-3;
const REFRESHES = 4;
const LEAST_REFRESH_HZ = 10;
const PICTURE_LINE = 200;

interface Controller {
  indicateBufferReady(endpoint: number, isOut: boolean): void;
}

/** The emulator's host takes a packet at once. This one takes its time. */
class FullSpeedUsb extends VirtualUsb {
  bytes = 0;

  constructor(board: VirtualBoard) {
    super(board);
    const controller = board.chip.usbCtrl as unknown as Controller;
    const indicate = controller.indicateBufferReady.bind(controller);
    controller.indicateBufferReady = (endpoint, isOut) => {
      if (endpoint === 0 || isOut) indicate(endpoint, isOut);
      else board.header.alarm(() => indicate(endpoint, isOut)).setIn(PACKET_SECONDS);
    };
  }

  override async write(bytes: Uint8Array): Promise<void> {
    this.board.runSeconds(TURNAROUND_SECONDS + PACKET_SECONDS * Math.ceil(bytes.length / 64));
    return super.write(bytes);
  }

  override async read(timeoutMs: number): Promise<Uint8Array> {
    const bytes = await super.read(timeoutMs);
    this.bytes += bytes.length;
    return bytes;
  }
}

/** Without `limitSeconds`, only one line is captured. */
async function addRow(section: Section, content: string, settings: Settings, limitSeconds?: number): Promise<void> {
  const board = new VirtualBoard({ flash: uf2ToFlash((await buildImage(settings)).uf2) });
  const usb = new FullSpeedUsb(board);
  const link = new ConsoleLink(usb);
  const miss = (what: string): number => section.misses.push(`${settings.format}, ${content}: ${what}`);
  await link.command('status');
  let frameCells = ['', '', ''];
  if (limitSeconds !== undefined) {
    const [startSeconds, startBytes] = [board.seconds, usb.bytes];
    const { words, receiverOptions, sourceFrames } = await captureFrame(link);
    const seconds = board.seconds - startSeconds;
    frameCells = [seconds.toFixed(2), String(Math.round((usb.bytes - startBytes) / 1000)), String(sourceFrames)];
    if (seconds > limitSeconds) miss(`a frame takes over ${limitSeconds} s`);
    if (!analyzeWords(words, receiverOptions).pass) miss('the frame does not pass');
  }
  await captureLine(link, PICTURE_LINE);
  const startSeconds = board.seconds;
  for (let count = 0; count < REFRESHES; count++) await captureLine(link, PICTURE_LINE);
  const refreshHz = REFRESHES / (board.seconds - startSeconds);
  if (refreshHz < LEAST_REFRESH_HZ) miss(`a line refreshes under ${LEAST_REFRESH_HZ} times a second`);
  const status = fieldsOf(await link.command('status'));
  if (status.get('stalls') !== '0' || status.get('late lines') !== '0') miss('the signal faltered');
  section.rows.push([settings.format, content, ...frameCells, refreshHz.toFixed(0)]);
}

export async function benchPads(): Promise<Section> {
  const columns = ['Format', 'Content', 'A frame, s', 'KB sent', 'From frames', 'Lines a second'];
  const title = 'Capture from the pads (emulated, at a calculated USB rate)';
  const section: Section = { title, columns, rows: [], misses: [] };
  await addRow(section, 'Bars', { format: '625i50' }, 2);
  await inScratchFolder(async (scratch) => {
    await busyScene(960, 540).image().toFile(scratch('picture.png'));
    await addRow(section, 'Photograph', { format: '625i50', image: scratch('picture.png') }, 10);
  });
  // The longest line in the slowest frame.
  await addRow(section, 'Sweep', { format: '1080p24', pattern: 'sweep' });
  return section;
}
