// Files in the layouts that users bring, each run as the expected.json beside them says.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { beforeAll, describe, expect, test } from 'vitest';
import { packagePath } from '../../tools/common/paths.ts';
import { scratchFolder } from '../support/cli.ts';

const folder = process.env.LINECAST_FIELD;
const cases = folder ? Object.entries(JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'))) : [];
const scratch = scratchFolder();

/** What expected.json says in words, as patterns. Words that have no pattern here fail their case. */
const PATTERNS = {
  'names DSView, and says to export VCD or CSV': [/DSView/, /VCD|CSV/],
  'names FST, and says to convert it with fst2vcd': [/FST/, /fst2vcd/],
  'names a SPICE raw file, and says to export text (wrdata); also with --interval': [/SPICE/, /wrdata/],
  'names floating-point samples': [/floating/],
  'says to save the file as UTF-8': [/UTF-8/],
  'a note that the file is not Unicode, with the code page that was assumed': [/Unicode|UTF-8/, /windows-|koi8/i],
  'timing codes are there, on lines of 1728 words, but P3-P0 are all 0 (EAV 90, SAV 80; should be 9D, 80)': [
    /P3-P0|protection bits/,
    /1,?728/,
  ],
};

function expectSays(text, words) {
  expect(Object.keys(PATTERNS)).toContain(words);
  for (const pattern of PATTERNS[words]) expect(text).toMatch(pattern);
}

function run(args) {
  const options = { cwd: scratch(), encoding: 'utf8', maxBuffer: 1 << 28 };
  return spawnSync(process.execPath, [packagePath('dist/linecast.js'), ...args], options);
}

const sha256 = (name) =>
  createHash('sha256')
    .update(readFileSync(scratch(name)))
    .digest('hex');
const distinct = (values) => [...new Set(values)];

function expectChannels(found, wanted) {
  for (const [index, fields] of wanted.entries()) {
    const channel = fields.name ? found.find(({ name }) => name === fields.name) : found[index];
    expect(channel, fields.name).toBeDefined();
    for (const [key, value] of Object.entries(fields)) {
      if (typeof value !== 'number' || value === 0) expect(channel[key], key).toBe(value);
      else expect(Math.abs(channel[key] / value - 1), `${key}: ${channel[key]}`).toBeLessThan(1e-5);
    }
  }
}

async function expectRamp(words, name) {
  expect(words).toBe('a ramp from black at the left to white at the right');
  const { data, info } = await sharp(scratch(name)).greyscale().raw().toBuffer({ resolveWithObject: true });
  const row = [...data.subarray(info.width * (info.height >> 1)).subarray(0, info.width)];
  // The picture may stand between black bars.
  const ramp = row.slice(
    row.findIndex((level) => level > 8),
    row.findLastIndex((level) => level > 240),
  );
  const levels = [0, 0.25, 0.5, 0.75].map((share) => ramp[Math.floor(share * ramp.length)]);
  expect(ramp.length).toBeGreaterThan(info.width / 2);
  expect(levels[0]).toBeLessThan(40);
  for (const step of [1, 2, 3]) expect(levels[step]).toBeGreaterThan(levels[step - 1] + 20);
}

/** One check for each key of a case. */
const CHECKS = {
  args: () => {},
  note: () => {},
  orDeclined: () => {},
  exit: (wanted, { status, stderr }) => expect(status, stderr).toBe(wanted),
  verdict: (wanted, { json }) => expect(json().verdict).toBe(wanted),
  format: (wanted, { json }) => expect(json().format).toBe(wanted),
  lines: (wanted, { json }) => expect(json().lines).toBe(wanted),
  words: (wanted, { json }) => expect(json().words).toBe(wanted),
  wordsSha256: (wanted, { args }) => expect(sha256(args[args.indexOf('--words') + 1])).toBe(wanted),
  channels: (wanted, { json }) => expectChannels(json().channels, wanted),
  errorCodes: (wanted, { json }) => expect(distinct(json().errors.map(({ code }) => code))).toEqual(wanted),
  errorLines: (wanted, { json }) => expect(distinct(json().errors.map(({ line }) => line))).toEqual(wanted),
  cause: (wanted, { stdout }) => expectSays(stdout, wanted),
  stderr: (wanted, { stderr }) => expectSays(stderr, wanted),
  picture: (wanted, { args }) => expectRamp(wanted, args[args.indexOf('--png') + 1]),
  samePictureAs: (other, { args }) => {
    // The image records its picture's name, so the other picture takes that name.
    const [picture, output] = ['--image', '-o'].map((flag) => args[args.indexOf(flag) + 1]);
    const built = sha256(output);
    for (const name of [picture, output]) rmSync(scratch(name));
    copyFileSync(scratch(other), scratch(picture));
    expect(run(args).status).toBe(0);
    expect(sha256(output)).toBe(built);
  },
};

describe('files from the field', () => {
  if (!folder) test.skip('skipped: LINECAST_FIELD is not set', () => {});

  beforeAll(() => {
    for (const name of folder ? readdirSync(folder) : []) copyFileSync(join(folder, name), scratch(name));
  });

  test.each(cases)(
    '%s',
    async (_, wanted) => {
      const result = run(wanted.args);
      if (wanted.orDeclined && result.status === 2) return expectSays(result.stderr, wanted.orDeclined);
      const outcome = { ...result, args: wanted.args, json: () => JSON.parse(result.stdout) };
      for (const [key, value] of Object.entries(wanted)) await CHECKS[key](value, outcome);
    },
    120_000,
  );
});
