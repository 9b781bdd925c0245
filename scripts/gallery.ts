// Draws the pictures of docs/reference/patterns.md from the pins of the virtual board. Run `npm run build` first.
import { mkdirSync } from 'node:fs';
import sharp from 'sharp';
import { PATTERNS } from '../board/signal/patterns.ts';
import { frameToPng } from '../tools/analyze/export/png.ts';
import type { DecodedFrame } from '../tools/analyze/receiver/index.ts';
import { buildImage } from '../tools/build/uf2/build.ts';
import type { Settings } from '../tools/build/uf2/settings.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { packagePath } from '../tools/common/paths.ts';
import { simulate } from '../tools/simulate/simulate.ts';
import { expectationsOf } from '../tools/simulate/verdict.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';

const FOLDER = packagePath('docs/images/patterns');
const THUMBNAIL_WIDTH = 240;
const PICTURE = { left: 0, top: 0, width: 960, height: 540 };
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

mkdirSync(FOLDER, { recursive: true });
await sharp(await capture(OVERLAYS))
  .png({ compressionLevel: 9 })
  .toFile(`${FOLDER}/overlays.png`);
for (const { name } of PATTERNS.filter(({ name }) => name !== 'image' && name !== 'app')) {
  await sharp(await capture({ pattern: name, colour: '20,45,80' }))
    .extract(PICTURE)
    .resize(THUMBNAIL_WIDTH)
    .png({ compressionLevel: 9 })
    .toFile(`${FOLDER}/${name}.png`);
}
