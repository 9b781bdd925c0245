// The firmware on the virtual board, with a probe on its pins and a terminal on its UART.
import { expect } from 'vitest';
import { Receiver } from '../../tools/analyze/receiver/index.ts';
import { buildImage } from '../../tools/build/image.ts';
import { uf2ToFlash } from '../../tools/build/uf2/uf2.ts';
import { BusProbe } from '../../tools/simulate/probe.ts';
import { simulate, wireProblems } from '../../tools/simulate/simulate.ts';
import { expectationsOf } from '../../tools/simulate/verdict.ts';
import { VirtualBoard } from '../../tools/virtual-board/index.ts';

export async function boardWith(settings = {}, boardOptions = {}) {
  const image = await buildImage(settings);
  return { image, board: new VirtualBoard({ flash: uf2ToFlash(image.uf2), ...boardOptions }) };
}

/** Boots an image and records its first frames, which must pass the verdict. */
export async function transmit(settings = {}, frameCount = 1, boardOptions = {}) {
  const { image, board } = await boardWith(settings, boardOptions);
  const frames = [];
  const result = simulate(board, {
    ...expectationsOf(image.settings),
    frames: frameCount,
    onFrame: (frame) => frames.push(frame),
  });
  expect({ problems: result.problems, errors: result.report.errors, pass: result.pass }).toEqual({
    problems: [],
    errors: [],
    pass: true,
  });
  return { ...result, frames, image, board };
}

export class Rig {
  /** Lines that the board sent unasked, without their "# ". */
  notices = [];
  private received = '';

  constructor(readonly board) {}

  /** Boots an image and waits for its first frame to start. */
  static async start(settings = {}, boardOptions = {}) {
    return new Rig((await boardWith(settings, boardOptions)).board).awaitSignal();
  }

  awaitSignal() {
    const probe = new BusProbe(this.board, () => {});
    expect(this.board.runUntil(() => probe.clocks > 0, 1)).toBe(true);
    this.board.onLatch(undefined);
    return this;
  }

  /** Runs the board until a reply has ended, and returns its lines, the closing `ok` or `error:` included. */
  reply(limitSeconds = 2) {
    const lines = [];
    const hasEnded = () => /^(ok$|error: )/.test(lines.at(-1) ?? '');
    this.board.runUntil(() => {
      this.received += this.board.uart.takeText();
      for (let end = this.received.indexOf('\r\n'); end >= 0 && !hasEnded(); end = this.received.indexOf('\r\n')) {
        const line = this.received.slice(0, end);
        this.received = this.received.slice(end + 2);
        if (line.startsWith('# ')) this.notices.push(line.slice(2));
        else lines.push(line);
      }
      return hasEnded();
    }, limitSeconds);
    expect(hasEnded(), `no end to the reply ${JSON.stringify(lines)}`).toBe(true);
    return lines;
  }

  send(line) {
    this.board.uart.send(`${line}\r\n`);
    return this.reply();
  }

  /** Sends a command that must succeed, and returns its `name: value` lines as an object. */
  command(line) {
    const lines = this.send(line);
    expect(lines.pop(), line).toBe('ok');
    return Object.fromEntries(lines.map((text) => /^([^:]*):? ?(.*)$/.exec(text).slice(1)));
  }

  /**
   * Decodes every word from the next frame boundary, through `action`, to the end of `framesAfter` more whole frames.
   * The words must be legal and the clock unbroken throughout.
   */
  watch(action, framesAfter = 1, receiverOptions = {}) {
    const frames = [];
    const receiver = new Receiver({ onFrame: (frame) => frame.whole && frames.push(frame), ...receiverOptions });
    const probe = new BusProbe(this.board, (words) => receiver.push(words));
    expect(this.board.runUntil(() => probe.clocks > 0, 1)).toBe(true);
    this.board.resetWire();
    action?.();
    const last = probe.frames + framesAfter + (action ? 1 : 0);
    expect(this.board.runUntil(() => probe.frames >= last, 1 + framesAfter / 20)).toBe(true);
    this.board.onLatch(undefined);
    const report = receiver.finish();
    expect({ wire: wireProblems(this.board.wire), errors: report.errors, pass: report.pass }).toEqual({
      wire: [],
      errors: [],
      pass: true,
    });
    return { frames, report };
  }

  /** The next whole frames. */
  capture(count = 1, receiverOptions = {}) {
    return this.watch(undefined, count, receiverOptions).frames;
  }

  expectNoLoss() {
    expect(this.command('status')).toMatchObject({ stalls: '0', 'late lines': '0' });
  }
}

/** Y, Cb and Cr at a luma sample of a picture row. */
export function sampleAt({ picture }, x, row) {
  const at = row * picture.width + x;
  return [picture.y[at], picture.cb[at >> 1], picture.cr[at >> 1]];
}
