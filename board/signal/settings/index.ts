import { ANCILLARY_SETTINGS } from './ancillary.ts';
import { DRAWING_SETTINGS } from './drawing.ts';
import { SIGNAL_SETTINGS } from './signal.ts';
import type { Setting } from './types.ts';

export type { Setting };

/** Every setting. Stored settings hold names and values as text, so the order here is free. */
export const SETTINGS: readonly Setting[] = [...SIGNAL_SETTINGS, ...DRAWING_SETTINGS, ...ANCILLARY_SETTINGS];
