// A virtual monitor at the far end of an HDMI cable.
import type { LinkState, Sink } from '../link.ts';
import { Abilities } from './abilities.ts';
import { judge, type Mode } from './judge.ts';
import { type MeasuredFrame, RasterMeter } from './raster.ts';
import { screenOf } from './screen.ts';
import { type Sound, Speaker } from './speaker.ts';

export interface ShownFrame extends Pick<MeasuredFrame, 'rows'> {
  mode: Mode;
  sound?: Sound;
  problems: string[];
  /** 8-bit R'G'B', `mode.width` by `mode.height`. */
  screen(): Uint8ClampedArray;
}

export class VirtualMonitor implements Sink {
  /** The last whole frame; undefined while there is no signal. */
  frame: ShownFrame | undefined = undefined;
  onFrame: ((frame: ShownFrame) => void) | undefined = undefined;
  readonly abilities: Abilities;
  private readonly raster = new RasterMeter((frame) => this.show(frame));
  private readonly speaker = new Speaker();
  private state: LinkState | undefined = undefined;

  constructor(readonly edid: Uint8Array | undefined) {
    this.abilities = new Abilities(edid);
  }

  lose(): void {
    this.frame = undefined;
    this.raster.lose();
    this.speaker.lose();
  }

  hsync(at: number, clocks: number): void {
    this.raster.hsync(at, clocks);
  }

  vsync(at: number, clocks: number, state: LinkState): void {
    this.state = state;
    this.raster.vsync(at, clocks, state);
  }

  pixels(at: number, channels: Uint16Array): void {
    this.raster.pixels(at, channels);
  }

  audio(left: number, right: number, startsBlock: boolean): void {
    this.speaker.add(left, right, startsBlock);
  }

  private show(measured: MeasuredFrame): void {
    const { rows } = measured;
    const { mode, problems } = judge(measured, this.abilities);
    const heard = this.speaker.take(this.state ?? measured.state, this.abilities.takesAudio);
    problems.push(...heard.problems);
    this.frame = { rows, mode, sound: heard.sound, problems, screen: () => screenOf(rows, mode) };
    this.onFrame?.(this.frame);
  }
}
