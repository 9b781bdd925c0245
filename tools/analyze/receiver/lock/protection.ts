// Table 12 corrects accidents. Given a transmitter that never sends the right protection bits, it would make up flags.

import { type CodeForm, decodeXyz, flagsOf, hasPreamble, xyzWord } from '../timing-code.ts';
import { hex } from '../words.ts';

/** Fewer wrong words of one kind than this may be chance. */
export const HABITUAL = 3;
const PROTECTION_MASK = 0x3c;

/** Marks the form if an XYZ word that Table 12 does not restore comes more often than the right word for its flags. */
export function judgeProtection(words: Uint16Array, form: CodeForm): CodeForm {
  const counts = new Uint32Array(0x400);
  for (let at = words.indexOf(form.ones); at >= 0; at = words.indexOf(form.ones, at + 1)) {
    if (hasPreamble(words, at, form)) counts[words[at + form.trsWords - 1] & 0x3fc]++;
  }
  const isHabit = counts.some(
    (count, xyz) =>
      count >= HABITUAL && xyz >= 0x200 && decodeXyz(xyz) !== flagsOf(xyz) && count > counts[xyzWord(flagsOf(xyz))],
  );
  return isHabit ? { ...form, unprotected: true } : form;
}

function right(xyz: number): number {
  return xyzWord(flagsOf(xyz));
}

/** The mistake that explains every one of a stream's XYZ words, if there is one. */
export function protectionHabit(sent: number[]): string | undefined {
  const habits: [string, (xyz: number) => number][] = [
    ['all 0', () => 0],
    ['all 1', () => PROTECTION_MASK],
    ['inverted', (xyz) => ~right(xyz)],
    [
      'in reverse order',
      (xyz) => [2, 3, 4, 5].reduce((bits, bit) => bits | (((right(xyz) >> bit) & 1) << (7 - bit)), 0),
    ],
  ];
  return habits.find(([, bitsOf]) => sent.every((xyz) => ((xyz ^ bitsOf(xyz)) & PROTECTION_MASK) === 0))?.[0];
}

/** `sent` holds each different XYZ word of a stream. They are shown as bytes if the stream has eight bits. */
export function describeProtection(sent: number[], wordBits: 8 | 10): string {
  const show = (xyz: number): string => (wordBits === 8 ? hex(xyz >> 2, 2) : hex(xyz));
  const examples = sent
    .filter((xyz) => (xyz ^ right(xyz)) & PROTECTION_MASK)
    .slice(0, 4)
    .map((xyz) => `${xyz & 0x40 ? 'EAV' : 'SAV'} ${show(xyz)} should be ${show(right(xyz))}`);
  return `the protection bits P3-P0 of the timing references are ${protectionHabit(sent) ?? 'wrong'}: ${examples.join(', ')}`;
}
