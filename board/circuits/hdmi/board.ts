import type { RoutedBoard } from '../routed/board.ts';
import { COMPONENTS, RAILS } from './circuit.ts';
import { DRAWING } from './drawing.ts';
import { LAYOUT, REVISION } from './layout.ts';

export const HDMI_BOARD: RoutedBoard = {
  name: 'hdmi',
  title: 'linecast HDMI board',
  revision: REVISION,
  components: COMPONENTS,
  rails: RAILS,
  drawing: DRAWING,
  layout: LAYOUT,
};
