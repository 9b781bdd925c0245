/** What an image for a board is built with, where the user names nothing else. */
export const BOARD_DEFAULTS: Record<string, Record<string, string>> = {
  // Televisions of both mains frequencies take 720p60, and clip a white above 940.
  hdmi: { format: '720p60', white: '940', audio: 'tone' },
  adv7391: { format: '576i50' },
};
