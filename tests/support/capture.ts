// A virtual board on the end of a USB cable, with a probe on its pins to say what a capture should hold.
import { crc32 } from 'node:zlib';
import { expect } from 'vitest';
import { analyzeWords, Receiver, videoFormat } from '../../tools/analyze/receiver/index.ts';
import { captureFrame } from '../../tools/device/capture/index.ts';
import { ConsoleLink, fieldsOf } from '../../tools/device/link.ts';
import { VirtualUsb } from '../../tools/device/virtual.ts';
import { BusProbe } from '../../tools/simulate/probe.ts';
import { wireProblems } from '../../tools/simulate/simulate.ts';

/** `tamper` may change what the board sends, on its way to the host. */
export async function linkTo(board, tamper = (bytes) => bytes) {
  const usb = new VirtualUsb(board);
  const read = usb.read.bind(usb);
  usb.read = async (timeoutMs) => tamper(await read(timeoutMs));
  const link = new ConsoleLink(usb);
  await link.send('status');
  return link;
}

function checksumOf(words) {
  return crc32(Buffer.from(words.buffer, words.byteOffset, words.byteLength));
}

/** Keeps a checksum of each line on the pins, by frame, from the next frame on. The analyser gets every word too. */
export class Witness {
  frames = [];
  private readonly receiver = new Receiver();
  private readonly format;

  constructor(
    private readonly board,
    formatName,
  ) {
    const format = videoFormat(formatName);
    const line = new Uint16Array(format.lineWords);
    let filled = 0;
    let count = 0;
    this.format = format;
    const probe = new BusProbe(board, (words) => {
      this.receiver.push(words);
      for (const word of words) {
        line[filled++] = word;
        if (filled < line.length) continue;
        if (count++ % format.lines === 0) this.frames.push([]);
        this.frames.at(-1).push(checksumOf(line));
        filled = 0;
      }
    });
    expect(board.runUntil(() => probe.clocks > 0, 1)).toBe(true);
    board.resetWire();
  }

  /** The lines of a captured frame, from 1, that were never on the pins in that place. */
  strangers(words, firstLine = 1) {
    const { lineWords } = this.format;
    const lines = Array.from({ length: words.length / lineWords }, (_, index) => firstLine + index);
    return lines.filter((line, index) => {
      const checksum = checksumOf(words.subarray(index * lineWords, (index + 1) * lineWords));
      return !this.frames.some((frame) => frame[line - 1] === checksum);
    });
  }

  /** The clock never faltered, and the analyser found nothing wrong at the pins. */
  expectClean() {
    this.board.onLatch(undefined);
    expect({ wire: wireProblems(this.board.wire), errors: this.receiver.finish().errors }).toEqual({
      wire: [],
      errors: [],
    });
  }
}

/** Captures a frame, which must match the pins and pass, while the signal carries on untouched. */
export async function captureWatched(board, link, formatName) {
  const { lines, lineWords } = videoFormat(formatName);
  const witness = new Witness(board, formatName);
  const frame = await captureFrame(link);
  const status = fieldsOf(await link.command('status'));
  witness.expectClean();
  expect([status.get('stalls'), status.get('late lines')]).toEqual(['0', '0']);
  expect(frame.words.length).toBe(lines * lineWords);
  expect(witness.strangers(frame.words)).toEqual([]);
  const report = analyzeWords(frame.words, frame.receiverOptions);
  expect(report).toMatchObject({ errors: [], pass: true, frames: 1, format: formatName });
  return { frame, report, witness };
}
