/** The choices of the `board` setting. The first is the default. */
export const BOARDS = ['pico', 'hdmi', 'adv7391'] as const;

export type BoardName = (typeof BOARDS)[number];
