// How well pictures are coded, and how long that takes. bench/firmware.ts measures what showing them costs.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { FORMATS } from '../board/signal/formats.ts';
import { busyScene, fineTexture } from '../tests/build/picture/pictures.ts';
import { buildImage, formatOf } from '../tools/build/image.ts';
import { buildPicture } from '../tools/build/picture/index.ts';
import { uf2ToFlash } from '../tools/build/uf2/uf2.ts';
import { simulate } from '../tools/simulate/simulate.ts';
import { expectationsOf } from '../tools/simulate/verdict.ts';
import { VirtualBoard } from '../tools/virtual-board/index.ts';
import { storedPicture } from './stored-pictures.ts';
import { inScratchFolder, type Section } from './support.ts';
import { LIGHT_WORD_CYCLES } from './targets.ts';

/** The formats that each build is judged in, with their luma targets. It is made for the first of them. */
const BUILDS: { white: number; targetsDb: Record<string, number> }[] = [
  { white: 960, targetsDb: { '625p25': 48, '625p50': 38, '625p100': 32 } },
  { white: 940, targetsDb: { '1080i50': 32, '720p60': 32, '1080i60': 32, '1080p30': 32 } },
];
const CHROMA_ALLOWANCE_DB = 3;
const LIMIT_CPU_SECONDS = 10;

function decibels(db: number): string {
  return db === Infinity ? 'lossless' : db.toFixed(1);
}

/** `paths` has a file for each build. */
async function addRow(section: Section, name: string, paths: string[]): Promise<void> {
  const cells: string[] = [];
  for (const [index, { white, targetsDb }] of BUILDS.entries()) {
    const format = formatOf({ format: Object.keys(targetsDb)[0] });
    const before = process.cpuUsage();
    const { formats } = await buildPicture(paths[index], { format, active: 540, white });
    const { user, system } = process.cpuUsage(before);
    const seconds = (user + system) / 1e6;
    if (seconds > LIMIT_CPU_SECONDS) section.misses.push(`${name}: ${format.name} takes ${seconds.toFixed(1)} s`);
    for (const [judged, targetDb] of Object.entries(targetsDb)) {
      const [{ lumaPsnrDb, chromaPsnrDb }] = formats.filter((quality) => quality.format === judged);
      cells.push(`${decibels(lumaPsnrDb)} / ${decibels(chromaPsnrDb)}`);
      const weakerDb = Math.min(lumaPsnrDb, chromaPsnrDb + CHROMA_ALLOWANCE_DB);
      if (weakerDb < targetDb) section.misses.push(`${name}: PSNR in ${judged} is under its target`);
    }
    cells.push(seconds.toFixed(1));
  }
  section.rows.push([name, ...cells]);
}

/** Two made-up pictures, and every file in the folder that LINECAST_PICTURES names. Grain is scaled up for HD. */
export async function benchPictures(): Promise<Section> {
  const columns = ['Picture', ...BUILDS.flatMap(({ targetsDb }) => [...Object.keys(targetsDb), 'CPU, s'])];
  const section: Section = { title: 'Luma / chroma PSNR of pictures, dB (calculated)', columns, rows: [], misses: [] };
  await inScratchFolder(async (scratch) => {
    await busyScene(960, 540).image().toFile(scratch('busy.png'));
    await busyScene(1920, 1080).image().toFile(scratch('busy-hd.png'));
    await fineTexture(960, 540).image().toFile(scratch('grain.png'));
    await addRow(section, 'busy', [scratch('busy.png'), scratch('busy-hd.png')]);
    await addRow(section, 'grain', [scratch('grain.png'), scratch('grain.png')]);
  });
  const folder = process.env.LINECAST_PICTURES;
  for (const path of folder
    ? readdirSync(folder)
        .sort()
        .map((name) => join(folder, name))
    : []) {
    await addRow(section, basename(path), [path, path]);
  }
  return section;
}

/** The light coding in every format, under every box, from slow flash. */
export async function benchLightPictures(formats = FORMATS): Promise<Section> {
  const title = `Light pictures at ${LIGHT_WORD_CYCLES} cycles a flash word (emulated)`;
  const section: Section = { title, columns: ['Format', 'Clean'], rows: [], misses: [] };
  for (const format of formats) {
    const overlays = { ident: 'CAMERA 1', motion: 'on', timecode: '23:59:59:00', audio: 'tone' };
    const image = await buildImage({ ...overlays, format: format.name }, await storedPicture('light', format));
    const board = new VirtualBoard({ flash: uf2ToFlash(image.uf2), flashWordCycles: LIGHT_WORD_CYCLES });
    const { pass } = simulate(board, { ...expectationsOf(image.settings), frames: 1 });
    section.rows.push([format.name, pass ? 'yes' : 'no']);
    if (!pass) section.misses.push(`${format.name}: not clean`);
  }
  return section;
}
