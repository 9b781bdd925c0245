// The sides of the ident, the time code and the moving block, at the pins.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/cli.ts';
import { transmit } from '../support/rig.ts';
import { rowOf } from './measure.ts';

const scratch = scratchFolder();
const BOXES = { ident: 'CAM 2', timecode: '01:02:03:04', 'timecode-display': 'picture', motion: 'on' };
/** The share of the row beneath in three samples of a raised cosine. */
const FADE = [1, 2, 3].map((step) => Math.cos((Math.PI * step) / 8) ** 2);

/** A frame with every box. `transmit` checks its CRCs. */
async function pictureOf(settings, frames = 1) {
  const result = await transmit({ ...BOXES, ...settings }, frames, { costScale: 1.15 });
  return { picture: result.frames.at(-1).picture, checked: result.report.checked };
}

/** Checks both sides of a box, from sample `left` up to `right`, on a row that is flat around it. */
function expectSides(picture, row, left, right, fade = FADE) {
  for (const [plane, idle, pitch] of [
    ['y', 64, 1],
    ['cb', 512, 2],
    ['cr', 512, 2],
  ]) {
    const codes = rowOf(picture, plane, row);
    const sides = [
      codes.slice(left / pitch - 1, left / pitch + 3),
      codes.slice(right / pitch - 3, right / pitch + 1).reverse(),
    ];
    for (const [beneath, ...side] of sides) {
      const errors = side.map((code, index) => Math.abs(code - idle - fade[index] * (beneath - idle)));
      expect(Math.max(...errors), `${plane} of row ${row}`).toBeLessThan(2);
    }
  }
}

/** How far a perfect low-pass filter's output goes outside the samples' range, as a share of that range. */
function ringing(codes) {
  const [low, high] = [Math.min(...codes), Math.max(...codes)];
  const sinc = (x) => Math.sin(Math.PI * x) / (Math.PI * x);
  const at = (index) => codes[Math.min(Math.max(index, 0), codes.length - 1)];
  let worst = 0;
  for (let x = 0.125; x < codes.length; x += 0.25) {
    let value = 0;
    for (let tap = Math.ceil(x - 32); tap < x + 32; tap++) value += at(tap) * sinc(x - tap) * sinc((x - tap) / 32);
    worst = Math.max(worst, low - value, value - high);
  }
  return worst / (high - low);
}

test('every box fades into a colour, on each of its rows, and is cut square when edges are hard', async () => {
  const field = { format: '625p100', crc: 'on', pattern: 'field', colour: 'green' };
  for (const [edges, fade] of [
    ['shaped', FADE],
    ['hard', [0, 0, 0]],
  ]) {
    const { picture } = await pictureOf({ ...field, edges }, 2);
    const block = rowOf(picture, 'y', 454).findIndex((code) => code !== picture.y[0]);
    for (let row = 26; row < 58; row++) expectSides(picture, row, 426, 528, fade);
    for (let row = 454; row < 486; row++) expectSides(picture, row, block, block + 36, fade);
    for (let row = 490; row < 514; row++) expectSides(picture, row, 372, 582, fade);
    const share = ringing(rowOf(picture, 'y', 490).slice(340, 620));
    if (edges === 'shaped') expect(share).toBeLessThan(0.02);
    else expect(share).toBeGreaterThan(0.1);
  }
});

test('the time code over rp219 does not ring in HD, and the CRCs are right', async () => {
  const { picture, checked } = await pictureOf({ format: '1080i60', pattern: 'rp219' });
  for (let row = 978; row < 1026; row++) {
    expectSides(picture, row, 750, 1164);
    // From the white patch into the box's margin.
    expect(ringing(rowOf(picture, 'y', row).slice(730, 760))).toBeLessThan(0.02);
  }
  expect(checked.crc).toBeGreaterThan(2 * 1120);
});

test('the sides follow a row that changes within a row of the font, and stay square over many changes', async () => {
  const app = scratch('stripes.ts');
  writeFileSync(
    app,
    `import { FULL, fillRgb, showRow, storeRow, width } from 'linecast/app';
    export function setup(): void {
      fillRgb(0, width(), FULL, FULL, 0);
      storeRow(0);
      showRow(0, 0, 540);
      fillRgb(0, width(), 0, FULL / 2, FULL);
      storeRow(1);
      showRow(1, 497, 505);
      for (let row = 27; row < 50; row += 4) showRow(1, row, row + 2);
    }`,
  );
  const { picture } = await pictureOf({ format: '625p100', crc: 'on', app }, 2);
  expect(rowOf(picture, 'y', 496)[0]).not.toBe(rowOf(picture, 'y', 497)[0]);
  for (let row = 490; row < 514; row++) expectSides(picture, row, 372, 582);
  for (let row = 26; row < 58; row++) expectSides(picture, row, 426, 528, [0, 0, 0]);
});
