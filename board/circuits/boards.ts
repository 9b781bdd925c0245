import { HDMI_BOARD } from './hdmi/board.ts';
import type { RoutedBoard } from './routed/board.ts';

/** The boards that can be ordered. Each keeps its built files in its folder's fabrication/. */
export const ROUTED_BOARDS: RoutedBoard[] = [HDMI_BOARD];
