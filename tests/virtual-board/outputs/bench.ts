// The ADV7513's model with no Pico 2: the reference transmitter's words on its inputs, and registers written directly.
import { PINS } from '../../../board/chip/pins.ts';
import { ADV7513_WIRING } from '../../../board/circuits/hdmi/wiring.ts';
import { Adv7513 } from '../../../tools/virtual-board/outputs/adv7513/chip.ts';
import { MONITOR_EDIDS } from '../../../tools/virtual-board/outputs/monitor/edids.ts';
import { VirtualMonitor } from '../../../tools/virtual-board/outputs/monitor/monitor.ts';
import { bars, makeStream } from '../../support/stream.ts';

/** The guide's quick start, then 10-bit style 1 to 4:2:2 on HDMI. */
export const POWER_UP = '41:10 98:03 9a:e0 9c:30 9d:61 a2:a4,a4 e0:d0 f9:00 16:99 af:16 55:20';
const streams = new Map();

function levelsOf(format) {
  const isSd = /^(576|480)/.test(format);
  const words = makeStream({ format, picture: bars({ level: 75, matrix: isSd ? 601 : 709, white: 940 }) });
  if (isSd || format === '625i50') return Uint32Array.from(words, (word) => word << PINS.data);
  return new Uint32Array(words.length / 2).map(
    (_, at) => (words[2 * at] << PINS.chroma) | (words[2 * at + 1] << PINS.data),
  );
}

export class Bench {
  seconds = 0;
  clockHz = 0;
  alarms = [];

  constructor(edid = MONITOR_EDIDS.television, wiring = ADV7513_WIRING) {
    this.chip = new Adv7513(this, wiring);
    this.monitor = new VirtualMonitor(edid);
    this.chip.connect(this.monitor);
    this.seconds = 1;
  }

  alarm(ring) {
    return { setIn: () => this.alarms.push(ring), cancel: () => this.alarms.splice(0) };
  }

  watch(_pins, listener) {
    this.spdifEdge = listener;
  }

  onLatch(sink) {
    this.latch = sink;
  }

  catchUp() {}

  read(register, address = 0x39) {
    return this.chip.mapAt(address).read(register);
  }

  /** Takes runs such as "30:6e,02". */
  write(script) {
    for (const [first, values] of script.split(' ').map((run) => run.split(':'))) {
      for (const [index, value] of values.split(',').entries())
        this.chip.mapAt(0x39).write(Number.parseInt(first, 16) + index, Number.parseInt(value, 16));
    }
    return this;
  }

  /** Sends 75% bars for long enough, and returns the monitor's last frame. */
  show(format, clockHz) {
    if (!streams.has(format)) streams.set(format, levelsOf(format));
    this.clockHz = clockHz;
    for (let frame = 0; frame < 3; frame++) this.latch(streams.get(format));
    this.latch(streams.get(format).subarray(0, 20_000));
    return this.monitor.frame;
  }
}

/** The colour in the middle of each of eight bars. */
function barColours(frame) {
  const { width, height } = frame.mode;
  const screen = frame.screen();
  return [0, 1, 2, 3, 4, 5, 6, 7].map((bar) => {
    const at = 3 * (width * (height >> 2) + Math.floor((width * (bar + 0.5)) / 8));
    return [...screen.subarray(at, at + 3)];
  });
}

/** The most by which a frame's bars after the first differ from 75% bars, in 8-bit codes. */
export function barError(frame) {
  const wanted = ['110', '011', '010', '101', '100', '001', '000'].flatMap((bits) => [...bits].map((bit) => 191 * bit));
  return Math.max(
    ...barColours(frame)
      .slice(1)
      .flat()
      .map((code, index) => Math.abs(code - wanted[index])),
  );
}
