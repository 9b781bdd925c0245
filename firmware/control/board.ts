import { PIN_FRAME_TRIGGER, PIN_LED } from '../../build/generated/drivers';
import { BoardChoice } from '../../build/generated/settings';

/**
 * The board that this module is built for. It is a constant, so what is reached only under
 * `if (BOARD === BoardChoice.Hdmi)` is left out of the other boards' modules: functions, strings, generated tables, and
 * `memory.data` inside a function. The rules read the `board` setting instead, because one checker serves every board.
 */
export const BOARD: BoardChoice = BOARD_INDEX;

export const HAS_OUTPUT_CHIP: bool = BOARD === BoardChoice.Hdmi || BOARD === BoardChoice.Adv7391;
/** An output chip's I2C takes its pin. */
export const HAS_CLOCK_B: bool = !HAS_OUTPUT_CHIP;
export const TRIGGER_PIN: i32 = BOARD === BoardChoice.Hdmi ? PIN_LED : PIN_FRAME_TRIGGER;
