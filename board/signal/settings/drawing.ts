import type { Setting } from './types.ts';

export const DRAWING_SETTINGS: Setting[] = [
  { name: 'edges', help: 'band-limited edges in patterns and text, or hard ones', choices: ['shaped', 'hard'] },
  {
    name: 'colour',
    help: 'of the field and the window: a name, #rrggbb, R,G,B in percent, or ycbcr:Y,Cb,Cr in codes',
    placeholder: 'colour',
    initial: 'white',
    maxBytes: 28,
  },
  { name: 'component-y', help: 'off sends black in place of luma', choices: ['on', 'off'] },
  { name: 'component-cb', help: 'off sends no colour in place of Cb', choices: ['on', 'off'] },
  { name: 'component-cr', help: 'off sends no colour in place of Cr', choices: ['on', 'off'] },
  { name: 'caption', help: 'text in the information strip', placeholder: 'text', initial: '', maxBytes: 200 },
  { name: 'ident', help: 'text in a box over the picture', placeholder: 'text', initial: '', maxBytes: 100 },
  {
    name: 'timecode-display',
    help: 'where a running time code shows; auto takes the information strip if there is one',
    choices: ['auto', 'picture', 'off'],
  },
  { name: 'motion', help: 'a block over the picture that steps each field', choices: ['off', 'on'] },
];
