import { OutputFile } from '../../common/files.ts';
import { COMPONENTS } from '../../measure/analog/line.ts';
import type { DecodedFrame } from '../receiver/index.ts';
import { renderAnalog } from './analog-render.ts';

const ROWS_A_WRITE = 8192;

/** Tenths of a millivolt, an eighth of a 10-bit code. */
function tenths(mv: number): number {
  return Math.round(mv * 10) / 10;
}

/** Writes one frame for an arbitrary-waveform generator. Played in a loop, it is a continuous signal. */
export function writeAnalogCsv(
  path: string,
  frame: Pick<DecodedFrame, 'signal' | 'picture'>,
  oversample?: number,
): void {
  const { intervalS, millivolts } = renderAnalog(frame, oversample);
  const [y, pb, pr] = millivolts;
  const file = new OutputFile(path);
  file.write(`Time (s),${COMPONENTS.map((name) => `${name} (mV)`).join(',')}\n`);
  for (let first = 0; first < y.length; first += ROWS_A_WRITE) {
    let text = '';
    for (let row = first; row < Math.min(y.length, first + ROWS_A_WRITE); row++) {
      text += `${(row * intervalS).toFixed(13)},${tenths(y[row])},${tenths(pb[row])},${tenths(pr[row])}\n`;
    }
    file.write(text);
  }
  file.commit();
}
