// The information strip and the boxes at the pins. Text is read back by matching it with the font's own file.
import { readFileSync } from 'node:fs';
import { afterAll, describe, expect, it } from 'vitest';
import { checkSettings } from '../../tools/build/uf2/settings.ts';
import { packagePath } from '../../tools/common/paths.ts';
import { paint } from '../build/picture/pictures.ts';
import { scratchFolder } from '../support/cli.ts';
import { Rig, transmit } from '../support/rig.ts';
import { changedArea, circleError, colourAt, crossings, magnitude, ROUND, rowOf, show } from './measure.ts';

const BDF = readFileSync(packagePath('node_modules/galmuri/dist/GalmuriMono11.bdf'), 'utf8');
const scratch = scratchFolder();

/** A text as 14 strings of # and dots, from the top. */
function typeset(text) {
  const rows = Array(14).fill('');
  for (const character of text) {
    const start = BDF.indexOf(`ENCODING ${character.codePointAt(0)}\n`);
    const entry = BDF.slice(start, BDF.indexOf('ENDCHAR', start));
    const advance = Number(/DWIDTH (\d+)/.exec(entry)[1]);
    const [, height, left, bottom] = /BBX (.*)/.exec(entry)[1].split(' ').map(Number);
    const bitmap = entry.split('BITMAP')[1].trim().split('\n');
    for (let row = 0; row < 14; row++) {
      const hex = bitmap[row - 13 + bottom + height] || '0';
      const bits =
        '0'.repeat(Math.max(left, 0)) + Number.parseInt(hex.padEnd(4, '0'), 16).toString(2).padStart(16, '0');
      rows[row] += bits.slice(0, advance).replaceAll('1', '#').replaceAll('0', '.');
    }
  }
  return rows;
}

/** The font pixels of `places` characters, whose top left corner and pixel size are given. */
function read(picture, places, left, top, width = 3, height = 2, rows = 14) {
  return Array.from({ length: rows }, (_, row) => {
    const lines = Array.from({ length: height }, (_, line) => rowOf(picture, 'y', top + row * height + line));
    for (const line of lines)
      expect(line.slice(left, left + 6 * places * width)).toEqual(lines[0].slice(left, left + 6 * places * width));
    return Array.from({ length: 6 * places }, (_, x) => (lines[0][left + x * width + 1] > 512 ? '#' : '.')).join('');
  });
}

function readCaption(picture, places, width = 3, room = 960) {
  return read(picture, places, (room - 6 * places * width) / 2, 544, width);
}

function expectTimecode(picture, text, left, top, scale = 1) {
  expect(read(picture, 11, left + 6 * scale, top + 2 * scale, 3 * scale, 2 * scale, 10)).toEqual(
    typeset(text).slice(2, 12),
  );
}

/** The left edge of the moving block on a row. */
function blockAt(picture, row) {
  const edges = crossings(rowOf(picture, 'y', row), 512);
  expect(edges[1] - edges[0]).toBeCloseTo(24);
  return edges[0];
}

describe('in 625p100', async () => {
  const rig = await Rig.start({ format: '625p100', crc: 'on', pattern: 'bars75' }, { costScale: 1.15 });
  const bare = rig.capture()[0].picture;
  afterAll(() => rig.expectNoLoss());

  it('shows Latin with its accents, and Cyrillic, on the lines of Table 9', () => {
    for (const text of [
      'АБВГДЕЁЖЗИКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ «ÿ»',
      'абвгдеёжзийклмнопрстуфхцчшщъыьэюя № 1 — Ґ',
      'The quick brown fox jumps, 0123456789 (Café Ñ ß ±5°C)',
      'Łódź, Plzeň, Győr, İzmir, Rīga, Œuvre: Āſ',
    ]) {
      const picture = show(rig, { caption: text });
      expect(readCaption(picture, typeset(text)[0].length / 6)).toEqual(typeset(text));
      const { top, bottom } = changedArea(bare, picture);
      expect(picture.rowLines[top]).toBeGreaterThanOrEqual(586);
      expect(picture.rowLines[bottom]).toBeLessThanOrEqual(621);
    }
  });

  it('condenses a long caption, and cuts a longer one with an ellipsis', () => {
    const text = '0123456789'.repeat(8);
    expect(readCaption(show(rig, { caption: text.slice(0, 79) }), 79, 2)).toEqual(typeset(text.slice(0, 79)));
    expect(readCaption(show(rig, { caption: text }), 79, 2)).toEqual(typeset(`${text.slice(0, 77)}…`));
  });

  it('shows a box for a character that has no glyph', () => {
    const box = ['......', '......', '#####.', ...Array(8).fill('#...#.'), '#####.', '......', '......'];
    expect(readCaption(show(rig, { caption: '漢😀' }), 2)).toEqual(box.map((row) => row + row));
  });

  it('band-limits text, unless edges are hard', () => {
    const stroke = (picture) => rowOf(picture, 'y', 556).map((code) => code - 64);
    const shaped = stroke(show(rig, { caption: '|' }));
    expect(magnitude(shaped, 0.5)).toBeCloseTo(0);
    expect(magnitude(shaped, 0.4) / magnitude(shaped, 0)).toBeLessThan(0.025);
    expect(stroke(show(rig, { edges: 'hard' })).filter(Boolean)).toEqual([896, 896, 896]);
    rig.command('set edges shaped');
  });

  it('changes the caption between frames', () => {
    const before = show(rig, { caption: 'ЖЖЖЖ' });
    const { frames } = rig.watch(() => rig.command('set caption ШШШШШШ'));
    const after = frames.at(-1).picture;
    const which = frames.map(({ picture }) =>
      !changedArea(picture, before) ? 'a' : !changedArea(picture, after) ? 'b' : '?',
    );
    expect(which.join('')).toMatch(/^a+b+$/);
  });

  it('puts the time code beside the caption, and leaves the picture alone', () => {
    rig.command('set caption Ёж');
    const { frames } = rig.watch(() => rig.command('set timecode 23:59:59:98'), 3);
    const running = frames.filter(({ timeCode }) => timeCode);
    expect(running.slice(0, 3).map(({ timeCode }) => timeCode.text)).toEqual([
      '23:59:59:98',
      '23:59:59:99',
      '00:00:00:00',
    ]);
    for (const { picture, timeCode } of running) {
      expectTimecode(picture, timeCode.text, 726, 546);
      expect(readCaption(picture, 2, 3, 726)).toEqual(typeset('Ёж'));
      expect(changedArea(bare, picture).top).toBeGreaterThanOrEqual(540);
    }
  });

  it('changes only the box of the time code, of the ident and of the block', () => {
    const timed = show(rig, { caption: '', 'timecode-display': 'picture' });
    expect(changedArea(bare, timed)).toEqual({ left: 372, right: 581, top: 490, bottom: 513 });
    const named = show(rig, { 'timecode-display': 'off', ident: 'Студия 1' });
    expect(changedArea(bare, named)).toEqual({ left: 402, right: 557, top: 26, bottom: 57 });
    expect(read(named, 8, 409, 28)).toEqual(typeset('Студия 1'));
    expect(colourAt(named, 408, 26)).toEqual([64, 512, 512]);
    const { left, right, top, bottom } = changedArea(bare, show(rig, { ident: '', motion: 'on' }));
    // Over the black bar, only its white shows.
    expect([454, 458]).toContain(top);
    expect(bottom).toBe(454 + 485 - top);
    expect(right - left).toBeLessThan(36);
  });
});

describe('in interlaced formats', () => {
  it('keeps the caption to the lines of Table 8', async () => {
    const { picture } = (await transmit({ pattern: 'black', caption: 'Ёg' })).frames[0];
    expect(readCaption(picture, 2)).toEqual(typeset('Ёg'));
    const lit = picture.rowLines.filter((_, row) => rowOf(picture, 'y', row).some((code) => code !== 64));
    expect(lit.filter((line) => (line < 293 || line > 310) && (line < 606 || line > 623))).toEqual([]);
  });

  it.each([
    ['625i50', [0, 12, 24, 36]],
    ['625psf25', [0, 0, 12, 12]],
  ])('steps the block in %s', async (format, steps) => {
    const { frames } = await transmit({ format, pattern: 'motion' }, 2);
    const places = frames.slice(0, 2).flatMap(({ picture }) => [blockAt(picture, 270), blockAt(picture, 271)]);
    expect(places.map((x) => x - places[0])).toEqual(steps);
  });

  it('has right CRCs under every box and a round circle in HD', async () => {
    const settings = { format: '1080i60', pattern: 'testcard', ident: 'CAM 2', timecode: '01:02:03:29', motion: 'on' };
    const { frames, report } = await transmit(settings, 2, { costScale: 1.15 });
    expect(report.checked.crc).toBeGreaterThan(4 * 1120);
    expect(circleError(frames[0].picture, 1080, 1, 399)).toBeLessThan(ROUND);
    expectTimecode(frames[0].picture, '01:02:03:29', 750, 978, 2);
    expectTimecode(frames[1].picture, '01:02:04:00', 750, 978, 2);
    expect(read(frames[1].picture, 5, 870, 58, 6, 4)).toEqual(typeset('CAM 2'));
  });

  it('has right EDH under every box in SD', async () => {
    const settings = { format: '480i59.94', edh: 'on', ident: 'CAM 2', timecode: '01:02:03:29', motion: 'on' };
    expect((await transmit(settings, 2)).report.checked.edh).toBeGreaterThan(2);
  });
});

describe('over other sources', () => {
  const overlays = {
    format: '625p100',
    ident: 'CAM 2',
    timecode: '01:02:03:04',
    'timecode-display': 'picture',
    motion: 'on',
  };

  function expectOverlays(picture, timecode) {
    expect(read(picture, 5, 433, 28)).toEqual(typeset('CAM 2'));
    expectTimecode(picture, timecode, 372, 490);
    expect(readCaption(picture, 2)).toEqual(typeset('Ёж'));
  }

  it('lies over a picture, and survives a change to the test card and back', async () => {
    const image = scratch('slope.png');
    await paint(960, 540, (x, y) => [x >> 2, 128, y >> 2])
      .image()
      .png()
      .toFile(image);
    const rig = await Rig.start({ ...overlays, caption: 'Ёж', image }, { costScale: 1.15 });
    const { frames } = rig.watch(() => ['testcard', 'image'].map((name) => rig.command(`set pattern ${name}`)));
    const last = frames.at(-1);
    expectOverlays(last.picture, last.timeCode.text);
    expect(changedArea(frames[0].picture, last.picture).top).toBeGreaterThanOrEqual(454);
    rig.expectNoLoss();
  });

  it('lies over an app, whose components can be switched off', async () => {
    const app = packagePath('examples/flag.ts');
    const { picture } = (await transmit({ ...overlays, caption: 'Ёж', app, crc: 'on', 'component-cb': 'off' }))
      .frames[0];
    expectOverlays(picture, '01:02:03:04');
    expect(colourAt(picture, 100, 100)).toEqual([254, 512, 960]);
  });
});

it('refuses a caption where there is no strip, and points to the ident', () => {
  for (const settings of [{ active: '576' }, { format: '1080i50' }]) {
    expect(() => checkSettings({ ...settings, caption: 'a' })).toThrow(/needs the information strip.*use ident/);
  }
});
