import { FORMATS } from '../formats.ts';
import { PATTERNS } from '../patterns.ts';
import { BOARDS } from './boards.ts';
import type { Setting } from './types.ts';

export const SIGNAL_SETTINGS: Setting[] = [
  {
    name: 'format',
    help: 'video format; see `linecast formats`',
    choices: FORMATS.map(({ name }) => name),
    restarts: true,
  },
  {
    name: 'pattern',
    help: 'what the picture shows; see `linecast patterns`',
    choices: PATTERNS.map(({ name }) => name),
  },
  { name: 'image', help: 'a picture file to show', placeholder: 'file', initial: '', maxBytes: 48, builtIn: true },
  {
    name: 'picture-coding',
    help: 'light codes the picture more coarsely, for a board whose flash is slow',
    choices: ['full', 'light'],
    builtIn: true,
  },
  {
    name: 'flash-size',
    help: "the board's flash; a Pico 2 has 4MB",
    choices: ['4mb', '2mb', '8mb', '16mb'],
    builtIn: true,
  },
  { name: 'app', help: 'an AssemblyScript app to run', placeholder: 'file', initial: '', maxBytes: 48, builtIn: true },
  { name: 'active', help: 'picture lines in a GOST format; 540 leaves the information strip', choices: ['540', '576'] },
  { name: 'white', help: 'luma code of white in a GOST format; the others use 940', choices: ['960', '940'] },
  { name: 'aspect', help: 'picture shape in 576i50 and 480i59.94; 16:9 is anamorphic', choices: ['4:3', '16:9'] },
  {
    name: 'trs',
    help: 'TRS on the GOST 10-bit bus: four words or eight',
    choices: ['single', 'doubled'],
    restarts: true,
  },
  {
    name: 'crc',
    help: 'CRC-18 on each line of 625p100; the HD formats always have it',
    choices: ['off', 'on'],
    restarts: true,
  },
  {
    name: 'timecode',
    help: 'off, or the time code of the first frame',
    placeholder: 'HH:MM:SS:FF',
    initial: 'off',
    maxBytes: 11,
  },
  {
    name: 'first-count',
    help: 'where the frame count of `status` starts, to test a reader of large counts',
    placeholder: 'number',
    initial: '0',
    maxBytes: 18,
    builtIn: true,
  },
  { name: 'board', help: 'the board that the Pico 2 sits on', choices: BOARDS, builtIn: true },
  {
    name: 'role',
    help: "send a signal, or read someone else's bus for `linecast capture`",
    choices: ['transmit', 'capture'],
    builtIn: true,
  },
];
