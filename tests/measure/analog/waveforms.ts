// Y'PbPr with known answers, from the numbers in Tables 3, 4 and 7. Nothing here comes from the code under test.

import { random, SHAPES } from '../parallel/waveforms.ts';

/** 100% bars in millivolts, by the BT.709 matrix. */
export const BARS_MV = [
  [700, 0, 0],
  [649.5, -350, 32.1],
  [551.2, 80.2, -350],
  [500.6, -269.8, -317.9],
  [199.4, 269.8, 317.9],
  [148.8, -80.2, 350],
  [50.5, 350, -32.1],
  [0, 0, 0],
];

/** Times are in luma samples, T. */
const GOOD = {
  sampleHz: 37.125e6,
  /** Oscilloscope samples for each T. */
  density: 6.734,
  lines: 8,
  negativeMv: -300,
  positiveMv: 300,
  negativeT: 44,
  positiveT: 44,
  edgeT: 4,
  frontT: 135,
  backT: 99,
  offsetMv: 0,
  bars: BARS_MV,
  lumaGain: 1,
  chromaGain: 1,
  chromaDelayS: 0,
  pictureDelayS: 0,
  noiseMv: 3,
  /** Eight bits over 1.28 V. */
  stepMv: 5,
  clipMv: [-Infinity, Infinity],
  seed: 1,
};

/** A Gaussian edge takes this many times as long from 10% to 90% as from 20% to 80%. */
const TEN_TO_NINETY = 1.5227;

function lineSteps(options, component) {
  const { negativeMv, positiveMv, negativeT, positiveT, edgeT, frontT, backT, bars, sampleHz } = options;
  const sync = [
    [-negativeT, negativeMv, edgeT],
    [0, positiveMv - negativeMv, edgeT],
    [positiveT, -positiveMv, edgeT],
  ];
  const levels = [0, ...bars.map((bar) => bar[component] * (component ? options.chromaGain : options.lumaGain)), 0];
  const picture = levels.slice(1).map((mv, bar) => {
    const atT = bar === 0 ? backT : bar === bars.length ? 1188 - frontT : 96 + (960 * bar) / bars.length;
    return [atT + (component ? options.pictureDelayS * sampleHz : 0), mv - levels[bar], component ? 6 : 3];
  });
  return [...sync, ...picture];
}

/** `perLine(line, component)` may change the options for one line of one component. */
export function components(changes = {}) {
  const options = { ...GOOD, ...changes };
  const { sampleHz, density, lines, noiseMv, stepMv, clipMv, perLine = () => ({}) } = options;
  const { normal } = random(options.seed);
  const count = Math.round(lines * 1188 * density);
  return ['Y', 'Pb', 'Pr'].map((name, component) => {
    const [shaped, settled] = [new Float64Array(count), new Float64Array(count + 1)];
    const index = (timeT) => Math.min(count, Math.max(0, Math.ceil(timeT * density)));
    for (let line = -1; line <= lines; line++) {
      for (const [atT, mv, edgeT] of lineSteps({ ...options, ...perLine(line, component) }, component)) {
        const timeT = 300 + 1188 * line + atT + (component ? options.chromaDelayS * sampleHz : 0);
        const end = index(timeT + 3 * edgeT);
        for (let at = index(timeT - 3 * edgeT); at < end; at++) {
          shaped[at] += mv * SHAPES.gaussian(((at / density - timeT) * TEN_TO_NINETY) / edgeT);
        }
        settled[end] += mv;
      }
    }
    let levelMv = options.offsetMv;
    const values = Float32Array.from(shaped, (mv, at) => {
      levelMv += settled[at];
      const seenMv = Math.min(clipMv[1], Math.max(clipMv[0], levelMv + mv + noiseMv * normal()));
      return (stepMv ? stepMv * Math.round(seenMv / stepMv) : seenMv) / 1000;
    });
    return { name, values, startS: 0, intervalS: 1 / (density * sampleHz) };
  });
}
