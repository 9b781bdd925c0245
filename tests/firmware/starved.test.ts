// What reaches the pins, and `status`, when core 0 is kept from its work; and the settings that restart the signal.
import { beforeAll, describe, expect, test } from 'vitest';
import { BusProbe } from '../../tools/simulate/probe.ts';
import { Rig } from '../support/rig.ts';

const PIO0_IRQ1_INTE = 0x5020017c;
const UART0_IMSC = 0x40070038;
const LINES = 625;
const LINE_WORDS = 2 * 1188;
const FRAME_WORDS = LINES * LINE_WORDS;

let rig;
beforeAll(async () => {
  rig = await Rig.start({ format: '625p100' });
});

/** Masks an interrupt at its source while `action` runs. */
function masked(register, action) {
  const { chip } = rig.board;
  const enabled = chip.readUint32(register);
  chip.writeUint32(register, 0);
  action();
  chip.writeUint32(register, enabled);
}

/** The words of the next `lines` lines from a frame boundary. `action` can run the board up to any of them. */
function record(lines, action = () => {}) {
  const words = new Uint16Array((lines + LINES) * LINE_WORDS);
  let count = 0;
  new BusProbe(rig.board, (more) => {
    words.set(more, count);
    count += more.length;
  });
  const runToLine = (line) => expect(rig.board.runUntil(() => count >= line * LINE_WORDS, 1)).toBe(true);
  action(runToLine);
  runToLine(lines);
  rig.board.onLatch(undefined);
  return words.subarray(0, lines * LINE_WORDS);
}

function lateLinesIn(action) {
  const before = Number(rig.command('status')['late lines']);
  action();
  return Number(rig.command('status')['late lines']) - before;
}

describe('when core 0 misses its interrupts', () => {
  test('each line that goes without its packets is counted', () => {
    rig.command('set audio tone');
    let words;
    const late = lateLinesIn(() => {
      words = record(LINES, (runToLine) => {
        runToLine(100);
        masked(PIO0_IRQ1_INTE, () => runToLine(200));
      });
    });
    // A 299M packet of group 1 starts 000 3FF 3FF 2E7 in the C stream, and a frame has 480 of them.
    const starts = (at) => [0, 0x3ff, 0x3ff, 0x2e7].every((word, index) => words[at + 2 * index] === word);
    const lost = 480 - Array.from({ length: LINES }, (_, line) => line * LINE_WORDS + 12).filter(starts).length;
    expect(lost).toBeGreaterThan(60);
    expect(Math.abs(late - (lost * LINES) / 480)).toBeLessThan(2);
    rig.command('set audio off');
  });

  test('a frame that is sent again counts as a frame of late lines', () => {
    rig.command('set motion on');
    let words;
    const late = lateLinesIn(() => {
      words = record(3 * LINES, (runToLine) => {
        runToLine(300);
        masked(PIO0_IRQ1_INTE, () => runToLine(LINES + 50));
      });
    });
    const frame = (index) => Buffer.from(words.buffer, 2 * index * FRAME_WORDS, 2 * FRAME_WORDS);
    expect([frame(1).equals(frame(0)), frame(2).equals(frame(1))]).toEqual([true, false]);
    expect(late).toBe(LINES);
    rig.command('set motion off');
  });

  test('a console line that overran the UART is refused, and not run with a piece missing', () => {
    const { board } = rig;
    masked(UART0_IMSC, () => {
      board.uart.send(`set ident ${'A'.repeat(40)}`);
      board.runSeconds(0.006);
    });
    expect(board.uart.overruns).toBeGreaterThan(0);
    expect(rig.send('B')).toEqual([expect.stringMatching(/^error: .*part of it was lost/)]);
    expect(rig.command('get ident')).toEqual({ ident: '' });
  });
});

describe('on a running board', () => {
  test('crc puts CRC words after the line number', () => {
    const afterLineNumber = () => [...record(2).subarray(LINE_WORDS + 12, LINE_WORDS + 16)];
    const blanking = [0x200, 0x040, 0x200, 0x040];
    expect(afterLineNumber()).toEqual(blanking);
    rig.command('set crc on');
    expect(afterLineNumber()).not.toEqual(blanking);
    expect(rig.capture()).toHaveLength(1);
  });

  test('a setting that the format has no use for is kept and named, and does not stop the clock', () => {
    rig.watch(() => rig.command('set trs doubled'));
    expect(rig.notices.splice(0)).toEqual(['trs is ignored in this format']);
  });

  test('crc does not block a change of format, and trs then doubles the TRS', () => {
    rig.command('set format 625p50');
    expect(rig.notices.splice(0)).toEqual(['crc is ignored in this format']);
    expect([...record(1).subarray(0, 6)]).toEqual([0x3ff, 0x3ff, 0, 0, 0, 0]);
    rig.command('set trs single');
    expect([...record(1).subarray(0, 3)]).toEqual([0x3ff, 0, 0]);
    expect(rig.send('set crc on')).toEqual([expect.stringMatching(/^error: crc needs a format on the 20-bit bus/)]);
    rig.command('set crc off');
  });

  test('nor do a caption and edh', () => {
    rig.command('set caption Studio');
    rig.command('set format 576i50');
    rig.command('set edh on');
    rig.command('set format 625p100');
    expect(rig.notices.splice(0)).toEqual([
      'caption is ignored while there is no information strip',
      'edh is ignored in this format',
    ]);
    expect(rig.command('get')).toMatchObject({ caption: 'Studio', edh: 'on' });
  });

  test('help set lists what can be set', () => {
    const help = rig.command('help set');
    expect(help).toMatchObject({ trs: 'single doubled', timecode: '<HH:MM:SS:FF>', packets: '<list>' });
    expect(help).not.toHaveProperty('image');
  });
});
