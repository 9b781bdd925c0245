// Draws the pictures of docs/reference/patterns.md from the pins of the virtual board. Run `npm run build` first.
// Arguments name the pictures to draw; with none, it draws them all.
import { mkdirSync } from 'node:fs';
import sharp, { type Sharp } from 'sharp';
import { PATTERNS } from '../board/signal/patterns.ts';
import { frameToPng } from '../tools/analyze/export/png.ts';
import type { DecodedFrame } from '../tools/analyze/receiver/index.ts';
import { buildImage } from '../tools/build/image.ts';
import type { Settings } from '../tools/build/uf2/settings.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { packagePath } from '../tools/common/paths.ts';
import { simulate } from '../tools/simulate/simulate.ts';
import { expectationsOf } from '../tools/simulate/verdict.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';

const FOLDER = packagePath('docs/images/patterns');
const THUMBNAIL_WIDTH = 240;
const PICTURE = { left: 0, top: 0, width: 960, height: 540 };
/** The lines of `markers` would vanish in a thumbnail of the whole picture. */
const CORNER = { left: 0, top: 0, width: 48, height: 27 };
const SURROUND = 48;
const OVERLAYS: Settings = {
  pattern: 'testcard',
  caption: 'ГОСТ Р 53540: съёмка № 2, café',
  ident: 'STUDIO 1',
  timecode: '10:00:00:00',
  motion: 'on',
};

async function capture(settings: Settings): Promise<Buffer> {
  const image = await buildImage({ format: '625p100', ...settings });
  const frames: DecodedFrame[] = [];
  const { pass, problems, report } = simulate(new VirtualBoard({ flash: uf2ToFlash(image.uf2) }), {
    ...expectationsOf(image.settings),
    onFrame: (frame) => frames.push(frame),
  });
  if (!pass) throw new Error(`${settings.pattern} failed: ${JSON.stringify([...problems, ...report.errors])}`);
  return frameToPng(frames[0]);
}

async function draw(name: string): Promise<Sharp> {
  if (name === 'overlays') return sharp(await capture(OVERLAYS));
  const frame = sharp(await capture({ pattern: name }));
  if (name !== 'markers') return frame.extract(PICTURE).resize(THUMBNAIL_WIDTH);
  // The grey surround sets the white markers off from a white page.
  return frame
    .extract(CORNER)
    .resize(THUMBNAIL_WIDTH - SURROUND, null, { kernel: 'nearest' })
    .extend({ left: SURROUND, top: (SURROUND * 9) / 16, background: 'grey' });
}

const asked = process.argv.slice(2);
const patterns = PATTERNS.map(({ name }) => name).filter((name) => name !== 'image' && name !== 'app');
mkdirSync(FOLDER, { recursive: true });
for (const name of asked.length > 0 ? asked : ['overlays', ...patterns]) {
  await (await draw(name)).png({ compressionLevel: 9 }).toFile(`${FOLDER}/${name}.png`);
}
