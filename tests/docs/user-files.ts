// Stand-ins for the files that a reader brings to a guide. Each is made when a command first names it.
import { writeFileSync } from 'node:fs';
import { busyScene } from '../build/picture/pictures.ts';
import { capture, writeCsv } from '../measure/parallel/waveforms.ts';
import { makeStream, splice, streamLayout } from '../support/stream.ts';
import { sigrokSession, vectorVcd } from '../support/stream-files.ts';

function scopeCapture(path, changes) {
  const { clock, data } = capture({ cycles: 300, ...changes });
  writeCsv(path, [...clock, ...data[0]]);
}

/** Lines 1 to 60 of 625i50. */
function sixtyLines() {
  return makeStream().subarray(0, streamLayout().at(61));
}

export const USER_FILES = {
  'photo.jpg': (path) => busyScene(640, 480).image().jpeg().toFile(path),
  // A good driver in 625p50: the clock's legs on CH1 and CH2, and a bit's on CH3 and CH4.
  'bus.csv': (path) => scopeCapture(path, {}),
  // A test bench whose line 40 is two words short.
  'tb.vcd': (path) => {
    const words = splice(sixtyLines(), streamLayout().at(40, 1000), 2);
    writeFileSync(path, vectorVcd([...words], { name: 'video' }));
  },
  // A logic analyser with the data on D0 to D9, and the clock on D10.
  'bus.sr': (path) => writeFileSync(path, sigrokSession(sixtyLines(), 10, 37.125e6)),
};
