// The firmware on the virtual HDMI board, with a terminal and a monitor.
import { expect } from 'vitest';
import { ADV7513_WIRING } from '../../board/circuits/hdmi/wiring.ts';
import { watchDisplay } from '../../tools/simulate/display.ts';
import { HdmiBoard, MONITOR_EDIDS } from '../../tools/virtual-board/index.ts';
import { boardWith, Rig } from './rig.ts';

export class HdmiRig extends Rig {
  /** A test may swap two of its wires. The chip's model takes that up at the next write to a register. */
  wiring = structuredClone(ADV7513_WIRING);
  hdmi = new HdmiBoard(this.board.header, this.wiring);

  /** Boots with a television plugged in, and waits for the first frame on the bus. */
  static async start(settings = {}, boardOptions = {}) {
    const rig = new HdmiRig((await boardWith({ board: 'hdmi', ...settings }, boardOptions)).board);
    rig.hdmi.plug(MONITOR_EDIDS.television);
    return rig.awaitSignal();
  }

  /** What `simulate` makes of the monitor's next steady frame. */
  look(patienceSeconds = undefined) {
    return watchDisplay(this.board, this.hdmi, { white: 940 }, patienceSeconds);
  }

  /** The same, where nothing may be wrong. */
  see() {
    const seen = this.look();
    expect(seen.problems).toEqual([]);
    return seen;
  }

  /** The monitor's audio must be a run of the samples of embedded channels 1 and 2, bit for bit. */
  expectEmbeddedAudio({ shown, sent }) {
    const pairs = (left, right) => ` ${Array.from(left, (sample, index) => `${sample},${right[index]}`).join(' ')} `;
    const [left, right] = sent.audio.map(({ samples }) => samples.subarray(100, -100));
    expect(left.length).toBeGreaterThan(200);
    expect(pairs(shown.sound.left, shown.sound.right).includes(pairs(left, right))).toBe(true);
  }
}
