import { writeFileSync } from 'node:fs';
import { readCapture } from '../../tools/capture/index.ts';
import { scratchFolder } from '../support/cli.ts';

/** Saves content under a name that says nothing of its format. Call it at the top of a test file. */
export function captureFiles() {
  const path = scratchFolder()('capture.dat');
  const save = (content) => {
    writeFileSync(path, content);
    return path;
  };
  return { save, read: (content, options = {}) => readCapture(save(content), options) };
}

/** Values to six digits, which is what single precision keeps. */
export function rounded(values) {
  return Array.from(values, (value) => Number(value.toPrecision(6)) + 0);
}

/** A logic channel's value in each sample, as binary digits with x and z. */
export function digitsOf({ wires, samples, startS, intervalS }) {
  const digit = ({ bank, bit }, time) => {
    const row = bank.timesS.findLastIndex((changeTime) => changeTime <= time);
    return '01xz'[((bank.levels[row] >>> bit) & 1) + 2 * (((bank.unknown?.[row] ?? 0) >>> bit) & 1)];
  };
  return Array.from({ length: samples }, (_, sample) =>
    wires
      .map((wire) => digit(wire, startS + (sample + 0.5) * (intervalS ?? 1)))
      .reverse()
      .join(''),
  );
}
