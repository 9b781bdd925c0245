import { describe, expect, test } from 'vitest';
import { COLOURS } from '../../../tools/report/index.ts';
import { makeStream, splice, streamLayout, tone } from '../../support/stream.ts';
import { packet } from '../../support/stream-packets.ts';
import { press, someLines, useMonitor } from './pages.ts';
import { bounds, bright, centroid, levelLines, ofColour, pixels } from './pixels.ts';

const show = useMonitor();
const { at, activeAt } = streamLayout();
const MARKUP = '</script><img src="x.png"><b id="made">Ж & "q"';

const selection = (page) => page.$$eval('#frame, #line, #word', (inputs) => inputs.map(({ value }) => Number(value)));
const selectedRow = (page, display) => page.locator(`${display} [aria-selected=true] td`).allTextContents();
const cursorOf = async (page, display) =>
  bounds(ofColour(await pixels(page, display, 'cursor'), COLOURS.cursor).filter(({ y }) => y > 20));

test('clicking the picture selects that line and word in every display', async (context) => {
  // Luma counts the rows, so a trace tells which line it is of.
  const page = await show(context, makeStream({ picture: (x, row) => [200 + row, x < 480 ? 512 : 600, 512] }));
  await press(page, '2', 'm', 'm');
  const before = await cursorOf(page, '#vector');
  const picture = bounds((await pixels(page, '#picture', 'trace')).filter(({ rgba, y }) => rgba[3] === 255 && y < 290));
  const position = { x: picture.left + 0.75 * (picture.right - picture.left), y: picture.y };
  await page.click('#picture .screen', { position });

  const [, line, word] = await selection(page);
  const row = line < 313 ? 2 * (line - 23) : 2 * (line - 336) + 1;
  expect(Math.abs(row - 288)).toBeLessThan(5);
  expect(Math.abs((word - activeAt) / 2 - 720)).toBeLessThan(5);
  expect((await selectedRow(page, '#words')).slice(0, 4)).toEqual([
    String(word),
    'Y',
    (200 + row).toString(16).toUpperCase(),
    String(200 + row),
  ]);

  const [white, black] = levelLines(await pixels(page, '#waveform', 'graticule'), COLOURS.graticule);
  const trace = bounds(await pixels(page, '#waveform', 'trace'));
  expect(trace.bottom - trace.top).toBeLessThan(5);
  expect(Math.abs(64 + (896 * (black - trace.y)) / (black - white) - 200 - row)).toBeLessThan(5);
  expect(((await cursorOf(page, '#waveform')).x - trace.left) / (trace.right - trace.left)).toBeCloseTo(0.75, 1.7);
  expect((await cursorOf(page, '#vector')).x - before.x).toBeGreaterThan(15);
  expect(await page.textContent('#readout')).toContain('Pb 68.8');
});

test('clicking an error in any frame shows its words', async (context) => {
  const words = makeStream({ frames: 5 });
  words[at(30, 100, 1)] = 0x123;
  words[at(200, 3, 2)] ^= 0x40;
  words[at(400, 1001, 3)] = 0x3fe;
  const page = await show(context, splice(words, at(500, 900, 4), 8));
  const choose = (code) => page.locator('#errors tr', { hasText: code }).first().click();

  await choose('reserved-code');
  expect(await selection(page)).toEqual([3, 400, 1001]);
  expect(await selectedRow(page, '#words')).toContain('3FE');
  expect(await page.textContent('#picture canvas.trace')).toContain('Frame 3');
  const [white] = levelLines(await pixels(page, '#waveform', 'graticule'), COLOURS.graticule);
  expect(bounds(await pixels(page, '#waveform', 'trace')).top).toBeLessThan(white - 12);

  await choose('trs-corrected');
  expect(await selection(page)).toEqual([2, 200, 3]);
  expect(await selectedRow(page, '#words')).toEqual(['3', 'Y', '234', '564', '1000110100', 'EAV XYZ F=0 V=0 H=0']);
  await press(page, 'PageDown');
  expect(await selectedRow(page, '#words')).toContain('Not kept');

  await choose('line-length');
  expect(await selection(page)).toEqual([4, 500, 2368]);
  expect(await selectedRow(page, '#words')).toContain('Not received');

  await press(page, 'n');
  expect(await selection(page)).toEqual([1, 30, 100]);
  expect(await selectedRow(page, '#errors')).toContain('✕ blanking');
  await press(page, ']');
  expect(await selection(page)).toEqual([2, 30, 100]);
});

test('the keyboard moves, zooms and enlarges', async (context) => {
  const page = await show(context, someLines({}, 20, 140));
  await page.fill('#line', '100');
  await press(page, 'Enter', 'Tab');
  await page.fill('#word', '99999');
  await press(page, 'Enter', 'Tab');
  expect(await selection(page)).toEqual([0, 100, 2375]);
  await press(page, 'End');
  expect(await selectedRow(page, '#words')).toContain('SAV');
  await press(page, 'Home', 'ArrowRight', 'Shift+ArrowDown', 'ArrowUp', '4', 'Shift+ArrowDown', 'Shift+ArrowUp');
  await press(page, 'ArrowDown', 'ArrowDown', 'ArrowDown', 'ArrowDown');
  expect(await selection(page)).toEqual([0, 109, 5]);
  expect(await selectedRow(page, '#words')).toContain('LN1 line 109');

  // At 25 times, the middle of the cyan bar fills the lane; at 20 times the gain, it is in the middle of the scale.
  await page.fill('#word', String(activeAt + 601));
  await press(page, 'Enter', 'Tab', '2', 'm', 'm', '+', '+', '+', '+', 'v', 'v', 'f');
  const trace = bounds(await pixels(page, '#waveform', 'trace'));
  expect(trace.right - trace.left).toBeGreaterThan(1200);
  expect(trace.bottom - trace.top).toBeLessThan(8);
  expect(Math.abs(trace.y - (await page.locator('#waveform').boundingBox()).height / 2)).toBeLessThan(4);
  expect(await page.isVisible('#picture')).toBe(false);

  await press(page, 'Escape');
  expect([await page.isVisible('#picture'), await page.getAttribute('nav [aria-pressed]', 'aria-pressed')]).toEqual([
    true,
    'true',
  ]);
  await press(page, 'Escape', '?');
  expect([await page.isVisible('dialog'), await page.getAttribute('nav [aria-pressed]', 'aria-pressed')]).toEqual([
    true,
    'false',
  ]);
});

test('packets are labelled and read, and their text stays text', async (context) => {
  const user = { words: packet(0x52, 0x01, [...Buffer.from(MARKUP)]), space: 'vanc', stream: 'c' };
  const options = { format: '625p100', frames: 3, payloadId: true, timecode: '10:20:30:41' };
  const words = makeStream({ ...options, packets: (line, frame) => (line === 15 && frame === 2 ? [user] : []) });
  words[streamLayout(options).at(9, 12 + 2 * 10 + 1, 1)] ^= 1;
  const page = await show(context, words, { title: MARKUP, source: MARKUP });
  await press(page, '5', '5');
  const choose = async (kind) => {
    await page.locator('#packets .kinds tr', { hasText: kind }).click();
    return page.textContent('#packets .detail');
  };

  expect(await choose('41/01')).toMatch(/good.*progressive.*Frames\/s100.*0003FF3FF241101104/s);
  expect(await choose('41/01')).toContain('bad checksum');
  expect(await choose('Time code')).toContain('10:20:30:42');
  expect(await choose('52/01')).toContain(MARKUP);
  expect(await selection(page)).toEqual([2, 15, activeAt]);
  await page.click('#packets .words button:nth-child(7)');
  expect(await selectedRow(page, '#words')).toEqual([String(activeAt + 12), 'Cb', '23C', '572', '1000111100', 'UDW 1']);

  expect([await page.textContent('h1'), await page.textContent('.masthead dd')]).toEqual([MARKUP, MARKUP]);
  expect(await page.locator('#made, img').count()).toBe(0);
});

test('audio bars reach their levels, and the Lissajous figure shows phase', async (context) => {
  const tones = [tone(1000, -18), tone(1000, -18), tone(1000, -6), (index) => -tone(1000, -6)(index)];
  tones.push(tone(1000, -42), () => 0, tone(1000, -30), tone(1500, -30));
  const page = await show(
    context,
    makeStream({ audio: { groups: 2, sample: (index, channel) => tones[channel](index) } }),
  );
  await press(page, '5', '5', '5');
  const levels = await pixels(page, '#audio .levels', 'trace');
  const bars = ofColour(levels, COLOURS.pass);
  const rows = [...new Set(bars.map(({ y }) => y))].filter((y, at, all) => all[at - 1] !== y - 1);
  const lengths = rows
    .map((row) => bounds(bars.filter(({ y }) => y === row + 2)))
    .map(({ left, right }) => right - left);
  // The scale starts at -60 dBFS, and the silent channel has no bar.
  const dbfs = lengths.map((length) => -18 + (12 * (length - lengths[0])) / (lengths[2] - lengths[0]));
  expect(dbfs.map((level) => 3 * Math.round(level / 3))).toEqual([-18, -18, -6, -6, -42, -30, -30]);

  async function figure() {
    const { left, right, top, bottom } = bounds(await pixels(page, '#audio .lissajous', 'trace'));
    const text = await page.textContent('#audio .lissajous .graticule');
    await press(page, 'm');
    return { wide: right - left > 50, tall: bottom - top > 50, correlation: /Correlation (\S+)\. /.exec(text)[1] };
  }
  expect(await figure()).toEqual({ wide: false, tall: true, correlation: '+1.00' });
  expect(await figure()).toEqual({ wide: true, tall: false, correlation: '-1.00' });
  const leftOnly = await pixels(page, '#audio .lissajous', 'trace');
  expect(centroid(leftOnly.filter(({ y }) => y < bounds(leftOnly).y)).x).toBeLessThan(bounds(leftOnly).x - 20);
  expect(await figure()).toMatchObject({ correlation: 'none' });
  expect(await figure()).toMatchObject({ wide: true, tall: true, correlation: expect.stringMatching(/0\.0\d/) });
});

describe('poor captures', () => {
  test('a few lines of blanking give their words and a trace of black', async (context) => {
    const page = await show(context, makeStream().subarray(at(3, 1000), at(9, 700)));
    expect(await selection(page)).toEqual([0, 4, expect.any(Number)]);
    expect(await selectedRow(page, '#words')).toContain('Blanking');
    const [, black] = levelLines(await pixels(page, '#waveform', 'graticule'), COLOURS.graticule);
    expect(Math.abs(bounds(bright(await pixels(page, '#waveform', 'trace'))).bottom - black)).toBeLessThan(2);
    await press(page, '2', '2', '3', '3', '5', '5', '5', '6', '6', 'l', 'g');
    expect(await page.textContent('#audio')).toBe('No embedded audio.');
    expect(await page.textContent('#lightning .graticule')).toContain('No bars');
  });

  test('a stream that never locks shows the cause and its wires', async (context) => {
    const page = await show(
      context,
      someLines({}, 30, 90).map((word) => word | 0x80),
    );
    expect(await page.textContent('.badge')).toBe('fail');
    expect(await page.textContent('[aria-label="No lock"]')).toContain('bit 7 is stuck');
    expect(await page.textContent('svg')).toMatch(/D7\s*always 1D6\s*high/);
    expect(await page.textContent('td code')).toMatch(/^3FF 080 080 2F4/);
  });
});

test('every control fits a laptop screen', async (context) => {
  const options = { format: '625p25', trs: 'doubled', audio: true };
  const page = await show(
    context,
    makeStream(options).map((word) => word & 0x3fc),
    { title: 'long name '.repeat(20), source: 'emulated' },
  );
  const overflowing = () =>
    page.$$eval('html, .masthead, .toolbar, #readout, .tile > header, .long td', (all) =>
      all
        .filter((box) => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight + 1)
        .map((box) => box.textContent.slice(0, 60)),
    );
  for (const [width, height] of [
    [1440, 900],
    [1366, 650],
  ]) {
    await page.setViewportSize({ width, height });
    expect(await overflowing()).toEqual([]);
    await press(page, '2', '2', '3', '3', '5', '5', '5', '6', '6');
    expect(await overflowing()).toEqual([]);
  }
});
