import { describe, expect, test } from 'vitest';
import { COLOURS } from '../../../tools/report/index.ts';
import { makeStream, RASTERS, streamLayout } from '../../support/stream.ts';
import { everyRow, press, selectLine, shapedBars, someLines, useMonitor } from './pages.ts';
import { bounds, bright, centroid, distance, inside, levelLines, ofColour, pixels } from './pixels.ts';

const show = useMonitor();
/** Each target is drawn in a colour of its own. */
const TARGETS = { Yl: '#d8d840', Cy: '#40d0d8', G: '#40c840', Mg: '#e060e0', R: '#f05858', B: '#6880ff' };
const ALL_BARS = Object.keys(TARGETS);
/** atan2(Cr, Cb) in BT.709. */
const ANGLES = { Yl: 174.8, Cy: 282.9, G: 229.7, Mg: 49.7, R: 102.9, B: 354.8 };
const LIMIT_COLOUR = '#d9706a';
const SAMPLE_NS = 1000 / 18.5625;

/** A capture with one of `pictures` in each line from line 23. */
const linesOf = (...pictures) =>
  someLines(
    { picture: (x, row, frame, width) => pictures[(row >> 1) % pictures.length](x, row, frame, width) },
    18,
    40,
  );

/** The targets and the dots of a display, in the part of it that `keep` passes. */
async function targetsOf(page, screen, keep = () => true) {
  const graticule = (await pixels(page, screen, 'graticule')).filter(keep);
  const dots = bright(await pixels(page, screen, 'trace'));
  const boxes = Object.fromEntries(ALL_BARS.map((bar) => [bar, bounds(ofColour(graticule, TARGETS[bar]))]));
  const hits = ALL_BARS.filter((bar) => distance(centroid(inside(dots, boxes[bar])), boxes[bar]) < 1.3);
  return { boxes, dots, hits, dotOf: (bar) => centroid(inside(dots, boxes[bar], 22)) };
}

async function middleOf(page, screen) {
  const { width, height } = await page.locator(`${screen} .screen`).boundingBox();
  return { x: (width - 1) / 2, y: (height - 1) / 2 };
}

/** A function that reads the luma waveform at a part of the line, against the 0 and 700 mV lines of the graticule. */
async function lumaReader(page) {
  const graticule = await pixels(page, '#waveform', 'graticule');
  const [white, black] = levelLines(graticule, COLOURS.graticule);
  const lit = new Set(graticule.filter(({ y }) => y === white).map(({ x }) => x));
  // Luma is the first lane of the parade, so it is the first long stretch of the line.
  const left = [...lit].find((x) => Array.from({ length: 50 }).every((_, along) => lit.has(x + along)));
  const right = [...lit].find((x) => x > left && !lit.has(x + 1));
  const trace = await pixels(page, '#waveform', 'trace');
  return {
    column: (part, reach = 1) => trace.filter(({ x }) => Math.abs(x - left - part * (right - left)) <= reach),
    mv: (y) => (700 * (black - y)) / (black - white),
  };
}

describe.each(Object.keys(RASTERS))('%s', (format) => {
  test('bars land in their targets, on their levels and in the picture', async (context) => {
    const { width, active } = RASTERS[format];
    const matrix = width === 720 ? 601 : 709;
    const picture = shapedBars({ matrix, white: width === 960 ? 960 : 940 });
    const page = await show(context, someLines({ format, picture }, 1, active[0][0] + 24), { format });
    expect((await targetsOf(page, '#vector')).hits).toEqual(ALL_BARS);

    const { column, mv } = await lumaReader(page);
    const expected =
      matrix === 709
        ? [700, 649.5, 551.2, 500.6, 199.4, 148.8, 50.5, 0]
        : [700, 620.2, 490.7, 410.9, 289.1, 209.3, 79.8, 0];
    for (const [bar, level] of expected.entries()) {
      expect(Math.abs(mv(centroid(column((bar + 0.5) / 8)).y) - level)).toBeLessThan(4);
    }

    const red = (await pixels(page, '#picture', 'trace')).filter(({ rgba: [r, g, b] }) => r > 90 && g < 15 && b < 15);
    const frame = bounds(ofColour(await pixels(page, '#picture', 'cursor'), COLOURS.cursor));
    expect((bounds(red).x - frame.left) / (frame.right - frame.left)).toBeCloseTo(11 / 16, 1.5);
  });
});

test('vector: targets are at the published angles, and gain and matrix errors miss them', async (context) => {
  const faults = [{}, { cbGain: 0.9, crGain: 1.1 }, { matrix: 601, white: 940 }];
  const page = await show(context, linesOf(...faults.map((fault) => shapedBars({ level: 75, ...fault }))));
  const middle = await middleOf(page, '#vector');

  await selectLine(page, 23);
  const { boxes, hits } = await targetsOf(page, '#vector');
  expect(hits).toEqual(ALL_BARS);
  for (const bar of ALL_BARS) {
    const degrees = (Math.atan2(middle.y - boxes[bar].y, boxes[bar].x - middle.x) * 180) / Math.PI;
    expect(Math.abs(((degrees + 360) % 360) - ANGLES[bar])).toBeLessThan(0.6);
  }

  await press(page, 'ArrowDown');
  const gained = await targetsOf(page, '#vector');
  expect(gained.hits).toEqual([]);
  for (const bar of ['G', 'Mg']) {
    expect((gained.dotOf(bar).x - middle.x) / (boxes[bar].x - middle.x)).toBeCloseTo(0.9, 1.3);
    expect((gained.dotOf(bar).y - middle.y) / (boxes[bar].y - middle.y)).toBeCloseTo(1.1, 1.3);
  }

  await press(page, 'ArrowDown');
  expect((await targetsOf(page, '#vector')).hits, 'the BT.601 matrix').toEqual([]);
  await press(page, 'ArrowUp', 'ArrowUp', '3', 'm');
  expect((await targetsOf(page, '#vector')).hits, 'the 100% targets').toEqual([]);
});

async function readLightning(page) {
  const middle = await middleOf(page, '#lightning');
  const upper = await targetsOf(page, '#lightning', ({ y }) => y < middle.y);
  const lower = await targetsOf(page, '#lightning', ({ y }) => y > middle.y);
  const trace = await pixels(page, '#lightning', 'trace');
  // Luma where the stroke from green to magenta has no chroma, with 500.6 mV at green and 199.4 mV at magenta.
  const crossingsMv = [upper, lower].map(({ boxes: { G, Mg } }) => {
    const [top, bottom] = [Math.min(G.y, Mg.y) + 8, Math.max(G.y, Mg.y) - 8];
    const { y } = centroid(inside(trace, { left: middle.x - 1, right: middle.x + 1, top, bottom }));
    return 199.4 + (301.2 * (y - Mg.y)) / (G.y - Mg.y);
  });
  const text = await page.textContent('#lightning canvas.graticule');
  const numbers = (heading) =>
    text
      .split(heading)[1]
      .split('. ')[0]
      .match(/[-+]?[\d.]+/g)
      .map(Number);
  return { upper, lower, middle, crossingsMv, delaysNs: numbers('Delay, ns'), gains: numbers('Gain, %') };
}

test('lightning: late chroma bends toward black, early toward white, and low Pb gain narrows the top', async (context) => {
  const delays = [0, 0.5, -1];
  const signals = [...delays.map((chromaDelay) => shapedBars({ chromaDelay })), shapedBars({ cbGain: 0.93 })];
  const page = await show(context, linesOf(...signals));
  await selectLine(page, 23);
  await press(page, '3', '3', 'f');

  for (const delay of delays) {
    const { upper, lower, crossingsMv, delaysNs, gains } = await readLightning(page);
    expect([upper.hits, lower.hits, gains]).toEqual([ALL_BARS, ALL_BARS, [100, 100, 100]]);
    const expectedMv = 350 - 150.6 * Math.sin((Math.PI * delay) / 5);
    for (const mv of crossingsMv) expect(Math.abs(mv - expectedMv)).toBeLessThan(6);
    for (const ns of delaysNs) expect(Math.abs(ns - delay * SAMPLE_NS)).toBeLessThan(1);
    await press(page, 'ArrowDown');
  }

  const { upper, lower, middle, gains } = await readLightning(page);
  expect(lower.hits).toEqual(ALL_BARS);
  expect((upper.dotOf('Yl').x - middle.x) / (upper.boxes.Yl.x - middle.x)).toBeCloseTo(0.93, 2);
  expect(gains.map(Math.round)).toEqual([100, 93, 100]);
});

test('the bowtie null moves 251 times the delay, and a gain error fills it', async (context) => {
  const sine = (kHz, x) => Math.sin((2 * Math.PI * kHz * (x - 480) * SAMPLE_NS) / 1e6);
  const picture = everyRow((x) => [
    512 + 224 * sine(500, x),
    512 + 224 * sine(502, x - 40 / SAMPLE_NS),
    512 + 200 * sine(502, x),
  ]);
  const page = await show(context, linesOf(picture));
  await press(page, '2', '2', 'f');
  const trace = (await pixels(page, '#bowtie', 'trace')).filter(({ rgba }) => rgba[3] > 60);
  const { left, right, x: gap } = bounds(trace);
  const [pb, pr] = [trace.filter(({ x }) => x < gap), trace.filter(({ x }) => x > gap)].map((lane) => {
    const box = bounds(lane);
    const cycle = (right - left) / 2 / 26;
    const waists = [];
    for (let x = box.left + cycle; x < box.right - cycle; x += 2) {
      const { top, bottom } = bounds(lane.filter((pixel) => Math.abs(pixel.x - x) < cycle / 2));
      waists.push({ sample: (960 * (x - box.left)) / (box.right - box.left), height: bottom - top });
    }
    const height = Math.min(...waists.map((waist) => waist.height));
    const narrowest = waists.filter((waist) => waist.height <= height + 1);
    return { height, delayNs: (((narrowest[0].sample + narrowest.at(-1).sample) / 2 - 480) * SAMPLE_NS) / 251 };
  });
  expect(Math.abs(pb.delayNs - 40)).toBeLessThan(3);
  expect(Math.abs(pr.delayNs)).toBeLessThan(6);
  expect(pr.height).toBeGreaterThan(5 * pb.height);
});

test('a burst at 0.4 of the sample rate is drawn at its true height, which no sample reaches', async (context) => {
  const picture = everyRow((x) => [512 + 300 * Math.sin(0.8 * Math.PI * x), 512, 512]);
  const page = await show(context, linesOf(picture));
  await press(page, '+', '+', '+', '+', '2', 'f');
  const { column, mv } = await lumaReader(page);
  const { top, bottom } = bounds(column(0.5, 150).filter(({ rgba }) => rgba[3] > 128));
  // The samples span 446 mV.
  expect(Math.abs(mv(top) - mv(bottom) - (600 * 700) / 896)).toBeLessThan(4);
});

describe('gamut', () => {
  /** Whether any dot lies right of the limit line on their row, in the upper and in the lower half. */
  async function dotsOutside(page, screen) {
    const limits = ofColour(await pixels(page, screen, 'graticule'), LIMIT_COLOUR);
    const outside = bright(await pixels(page, screen, 'trace')).filter((dot) => {
      const edge = limits.filter(({ y }) => Math.abs(y - dot.y) <= 2);
      return edge.length === 0 || dot.x > bounds(edge).right + 1;
    });
    const middle = await middleOf(page, screen);
    return [outside.some(({ y }) => y < middle.y), outside.some(({ y }) => y > middle.y)];
  }

  test('too much red leaves the lower diamond, too much blue the upper, and 100% bars neither', async (context) => {
    const page = await show(
      context,
      linesOf(
        shapedBars(),
        () => [512, 850, 512],
        () => [700, 512, 960],
      ),
    );
    await selectLine(page, 23);
    expect(await dotsOutside(page, '#diamond')).toEqual([false, false]);
    await press(page, 'ArrowDown');
    expect(await dotsOutside(page, '#diamond')).toEqual([true, false]);
    await press(page, 'ArrowDown');
    expect(await dotsOutside(page, '#diamond')).toEqual([false, true]);
    await press(page, '6', '6');
    expect(await dotsOutside(page, '#arrowhead')).toEqual([true, false]);
    await press(page, 'ArrowUp', 'ArrowUp');
    expect(await dotsOutside(page, '#arrowhead')).toEqual([false, false]);
  });

  test('what is out of gamut is marked on request, where it lies', async (context) => {
    const patch = (x, row) => [512, x >= 480 && x < 720 && row < 288 ? 850 : 512, 512];
    const page = await show(context, makeStream({ picture: patch }));
    const marks = async () => ofColour(await pixels(page, '#picture', 'trace'), '#ff2d9b');
    expect(await marks()).toEqual([]);
    await press(page, 'g');
    const picture = bounds(ofColour(await pixels(page, '#picture', 'trace'), '#808080'));
    const marked = bounds(inside(await marks(), picture));
    const across = (x) => (x - picture.left) / (picture.right - picture.left);
    expect(across(marked.left)).toBeCloseTo(0.5, 1.7);
    expect(across(marked.right)).toBeCloseTo(0.75, 1.7);
    expect(Math.abs(marked.bottom - picture.y)).toBeLessThan(2);
    expect(await page.textContent('#picture canvas.trace')).toMatch(/12\.\d% out of gamut/);
  });
});

test('one bad sample in a frame shows in the waveform, and clicking it in the vector display finds it', async (context) => {
  const words = makeStream({ picture: shapedBars({ level: 75 }) });
  const { at, activeAt } = streamLayout();
  words.set([512, 900, 900], at(400, activeAt + 2 * 900));
  const page = await show(context, words);
  const { column, mv } = await lumaReader(page);
  expect(mv(bounds(column(900 / 960).filter(({ rgba }) => rgba[3] > 15)).top)).toBeGreaterThan(600);

  const { top } = bounds(await pixels(page, '#vector', 'trace'));
  await page.click('#vector .screen', { position: { x: (await middleOf(page, '#vector')).x, y: top } });
  expect([await page.inputValue('#line'), await page.inputValue('#word')]).toEqual(['400', String(activeAt + 1801)]);
});
