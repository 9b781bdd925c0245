import type { Choice } from './dom.ts';

/** One tab of a tile. */
export interface Display {
  /** Also the id of its element, in lower case. */
  name: string;
  parts: HTMLElement[];
  controls: HTMLElement[];
  /** What the keys M, + and -, and V change. */
  mode?: Pick<Choice<unknown>, 'cycle'>;
  zoom?: Choice<number>;
  gain?: Choice<number>;
  /** A list takes the up and down keys to move through its rows. */
  stepRow?(by: number): void;
  /** A sweep puts its first or second measuring cursor on the selected sample. */
  placeCursor?(index: number): void;
  /** Called while the display is visible, whenever the selection, a control or the size changes. */
  draw(): void;
}
