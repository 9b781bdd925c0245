import type { Component } from './circuit.ts';
import type { Drawing } from './drawing.ts';
import type { Layout } from './layout.ts';

export const GND = 'GND';

/** The whole of a board that can be ordered. */
export interface RoutedBoard {
  /** The name of its files, and of its folder in board/circuits. */
  name: string;
  title: string;
  revision: string;
  components: Component[];
  /** The nets that are drawn as supply symbols, besides ground. */
  rails: string[];
  drawing: Drawing;
  layout: Layout;
}
