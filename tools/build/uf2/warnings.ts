// Settings that are valid, but will not give what the user expects.
import type { Format } from '../../../board/signal/formats.ts';
import { glyphPlaces, type Settings } from './settings.ts';

/** A cut text ends in an ellipsis, which is two characters wide. */
const ELLIPSIS_PLACES = 2;
/** How many characters the firmware fits in, once it has condensed them. */
const IDENT_PLACES = { gost: 39, sd: 29, hd: 32 };
const CAPTION_PLACES = { alone: 79, besideTimeCode: 60 };

function textWarnings(name: string, text: string, room: number): string[] {
  const characters = [...text.normalize('NFC')];
  const places = glyphPlaces(characters);
  const missing = new Set(characters.filter((_, index) => places[index] === 0));
  let used = 0;
  const ends = places.map((count) => (used += Math.max(count, 1)));
  const shown = characters.filter((_, index) => ends[index] <= room - ELLIPSIS_PLACES).join('');
  return [
    ...(missing.size > 0 ? [`the font lacks ${[...missing].join(' ')}, so the ${name} shows a box for each`] : []),
    ...(used > room ? [`the ${name} has room for ${room} characters, and is cut to "${shown}…"`] : []),
  ];
}

/** `given` holds what the user has just named, and `settings` all that the image will have. */
export function settingsWarnings(given: Settings, settings: Settings, format: Format): string[] {
  const word = (name: string, initial: string): string => (settings[name] ?? initial).trim().toLowerCase();
  const hasTimeCode = word('timecode', 'off') !== 'off';
  const sharesStrip = hasTimeCode && word('timecode-display', 'auto') === 'auto';
  const needs: [names: string[], isMet: boolean, need: string][] = [
    [['colour'], ['field', 'window'].includes(word('pattern', '')), 'the pattern is field or window'],
    [['audio-level', 'audio-frequency', 'audio-channels'], word('audio', 'off') !== 'off', 'audio is turned on'],
    [['timecode-display'], hasTimeCode || word('timecode-display', '') === 'off', 'timecode is set'],
    [['white'], format.family === 'gost' || word('white', '') === '940', 'the format is a GOST one'],
  ];
  return [
    ...textWarnings('ident', settings.ident ?? '', IDENT_PLACES[format.family]),
    ...textWarnings('caption', settings.caption ?? '', CAPTION_PLACES[sharesStrip ? 'besideTimeCode' : 'alone']),
    ...needs.flatMap(([names, isMet, need]) =>
      names.filter((name) => name in given && !isMet).map((name) => `${name} does nothing unless ${need}`),
    ),
  ].map((text) => `Warning: ${text}`);
}
