// The board that the virtual Pico 2 sits on, and what comes out of it.
import type { ReceiverOptions } from '../analyze/receiver/index.ts';
import { type Composite, EncoderBoard, HdmiBoard, MONITOR_EDIDS, type VirtualBoard } from '../virtual-board/index.ts';
import { type Display, type Sighting, watchDisplay } from './display.ts';

const ENCODER_PATIENCE_SECONDS = 0.5;

export interface OutputOptions {
  /** The `board` setting of the image. */
  board?: string;
  /** What is plugged into the `hdmi` board: a television by default. A monitor without an `edid` gives none. */
  monitor?: { edid?: Uint8Array };
  /** Gets the frame that the monitor was judged by. */
  onDisplay?: (sighting: Sighting) => void;
}

export interface Output {
  problems: string[];
  display?: Display;
  composite?: Omit<Composite, 'problems'>;
}

/** Fits the chips to a board that is fresh from power-on. Call what it returns once the signal runs. */
export function fitOutput(board: VirtualBoard, options: OutputOptions): (expected: ReceiverOptions) => Output {
  if (options.board === 'hdmi') {
    const hdmi = new HdmiBoard(board.header);
    hdmi.plug(options.monitor ? options.monitor.edid : MONITOR_EDIDS.television);
    return (expected) => {
      const { sighting, ...output } = watchDisplay(board, hdmi, expected);
      if (sighting) options.onDisplay?.(sighting);
      return output;
    };
  }
  if (options.board !== 'adv7391') return () => ({ problems: [] });
  const encoder = new EncoderBoard(board.header);
  return () => {
    board.runUntil(() => encoder.output.problems.length === 0, ENCODER_PATIENCE_SECONDS);
    const { problems, ...composite } = encoder.output;
    return { problems, composite };
  };
}
