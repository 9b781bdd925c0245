import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buildImage } from '../../../tools/build/image.ts';
import { whiteOf } from '../../../tools/build/uf2/settings.ts';
import { linecast, scratchFolder } from '../../support/cli.ts';
import { transmit } from '../../support/rig.ts';

const at = scratchFolder();
const notesOf = async (settings) => (await buildImage(settings)).notes.join('\n');

test.each([
  [{}, 'ident', 39],
  [{ format: '576i50' }, 'ident', 29],
  [{ format: '1080i50' }, 'ident', 32],
  [{}, 'caption', 79],
  [{ timecode: '10:00:00:00' }, 'caption', 60],
])('with %o, a warning comes when the %s passes %i places', async (settings, name, places) => {
  expect(await notesOf({ ...settings, [name]: 'Ж'.repeat(places) })).toBe('');
  expect(await notesOf({ ...settings, [name]: `${'Ж'.repeat(places - 1)}№` })).toContain(
    `is cut to "${'Ж'.repeat(places - 2)}…"`,
  );
});

test('the text that a warning quotes is what the pins carry', async () => {
  const long = { timecode: '10:00:00:00', ident: 'Studio 1 '.repeat(5), caption: 'The quick brown fox '.repeat(4) };
  const cut = await transmit(long);
  const [ident, caption] = cut.image.notes.map((note) => /"(.*)"/.exec(note)[1]);
  const quoted = await transmit({ ...long, ident, caption });
  expect(quoted.image.notes).toEqual([]);
  expect(Buffer.from(quoted.frames[0].picture.y.buffer).equals(Buffer.from(cut.frames[0].picture.y.buffer))).toBe(true);
});

test.each([
  [{ ident: 'Café 東京 😀' }, 'Warning: the font lacks 東 京 😀, so the ident shows a box for each'],
  [{ colour: 'red' }, 'Warning: colour does nothing unless the pattern is field or window'],
  [{ 'audio-level': -20 }, 'Warning: audio-level does nothing unless audio is turned on'],
  [{ colour: 'red', pattern: 'Window', audio: 'tone', 'audio-level': -20 }, ''],
])('%o gives "%s"', async (settings, warning) => {
  expect(await notesOf(settings)).toBe(warning);
});

test.each([
  ['colour', 'Gray', 'grey'],
  ['audio-level', '-18,-20.5, off,0', '-18 -20.5 off 0'],
  ['audio-frequency', '440,880,1000', '440 880 1000'],
  ['motion', true, 'on'],
  ['white', 940, '940'],
])('%s may be written %o', async (name, value, stored) => {
  expect((await buildImage({ [name]: value })).settings[name]).toBe(stored);
});

test.each([
  ['audio-level', '-18,5'],
  ['audio-level', '-18,0'],
  ['audio-frequency', '1,000'],
])('%s %s has two readings, and is refused', async (name, value) => {
  await expect(buildImage({ [name]: value })).rejects.toThrow(name);
});

test('white is 960 only in a GOST format', () => {
  expect([{}, { white: '940' }, { format: '720p50', white: '960' }].map(whiteOf)).toEqual([960, 940, 940]);
});

test('a switch may stand alone, and a list may start with a minus', () => {
  const run = linecast('build', '--motion', '--audio-level', '-18,-20', '-o', at('a.uf2'), '--json');
  expect(run.json().settings).toEqual({ motion: 'on', 'audio-level': '-18 -20' });
});

test('a config file in a code page says what was assumed', () => {
  writeFileSync(at('old.json'), Buffer.from('{"caption": "\xcc\xee\xf1\xea\xe2\xe0"}', 'latin1'));
  const run = linecast('build', '--config', at('old.json'), '-o', at('b.uf2'));
  expect(run.stderr).toMatch(/old.json is not Unicode.*windows-1251.*"Москва".*UTF-8/);
  expect(run.status).toBe(0);
});
