import { BoardChoice } from '../../build/generated/settings';

/**
 * The board that this module is built for. It is a constant, so what is reached only under
 * `if (BOARD === BoardChoice.Hdmi)` is left out of the other boards' modules: functions, strings, generated tables, and
 * `memory.data` inside a function. The rules read the `board` setting instead, because one checker serves every board.
 */
export const BOARD: BoardChoice = BOARD_INDEX;
