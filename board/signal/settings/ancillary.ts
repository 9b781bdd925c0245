import type { Setting } from './types.ts';

export const ANCILLARY_SETTINGS: Setting[] = [
  {
    name: 'audio',
    help: 'embedded audio at 48 kHz; ident breaks the tone once on the left and twice on the right',
    choices: ['off', 'tone', 'silence', 'ident'],
  },
  { name: 'audio-channels', help: 'how many audio channels are sent', choices: ['4', '2', '8', '12', '16'] },
  {
    name: 'audio-level',
    help: 'peak level in dBFS, or off, for each channel in turn; a short list repeats',
    placeholder: 'levels',
    initial: '-18',
    maxBytes: 96,
  },
  {
    name: 'audio-frequency',
    help: 'frequency in Hz for each channel in turn; a short list repeats',
    placeholder: 'frequencies',
    initial: '1000',
    maxBytes: 96,
  },
  {
    name: 'afd',
    help: 'off, or the active format code to send; 8 is the full frame',
    choices: ['off', '2', '3', '4', '8', '9', '10', '11', '13', '14', '15'],
  },
  { name: 'payload-id', help: 'SMPTE 352 payload identifier', choices: ['off', 'on'] },
  { name: 'edh', help: 'RP 165 field CRCs in 576i50 and 480i59.94', choices: ['off', 'on'] },
  {
    name: 'packets',
    help: 'your own ancillary packets, such as "50/02 vanc 12: 01 02; c0 hanc 100 c: ff"',
    placeholder: 'list',
    initial: 'off',
    maxBytes: 1000,
  },
];
