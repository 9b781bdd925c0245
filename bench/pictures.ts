// How well pictures are coded, and how long that takes. bench/firmware.ts measures what showing them costs.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { FORMATS } from '../board/signal/formats.ts';
import { busyScene, fineTexture } from '../tests/build/picture/pictures.ts';
import { buildPicture } from '../tools/build/picture/index.ts';
import { inScratchFolder, type Section } from './support.ts';

const LUMA_TARGETS_DB: Record<string, number> = { '625p25': 48, '625p50': 38, '625p100': 32 };
const CHROMA_ALLOWANCE_DB = 3;

function decibels(db: number): string {
  return db === Infinity ? 'lossless' : db.toFixed(1);
}

async function addRow(section: Section, path: string): Promise<void> {
  const name = basename(path);
  const before = process.cpuUsage();
  const { formats } = await buildPicture(path, { format: FORMATS[0], active: 540, white: 960 });
  const { user, system } = process.cpuUsage(before);
  const figures = formats.filter(({ format }) => format in LUMA_TARGETS_DB);
  const cells = figures.map(({ lumaPsnrDb, chromaPsnrDb }) => `${decibels(lumaPsnrDb)} / ${decibels(chromaPsnrDb)}`);
  section.rows.push([name, ...cells, ((user + system) / 1e6).toFixed(1)]);
  for (const { format, lumaPsnrDb, chromaPsnrDb } of figures) {
    const weakerDb = Math.min(lumaPsnrDb, chromaPsnrDb + CHROMA_ALLOWANCE_DB);
    if (weakerDb < LUMA_TARGETS_DB[format]) section.misses.push(`${name}: PSNR in ${format} is under its target`);
  }
}

/** Two made-up pictures, and every file in the folder that LINECAST_PICTURES names. */
export async function benchPictures(): Promise<Section> {
  const columns = ['Picture', ...Object.keys(LUMA_TARGETS_DB), 'CPU, s'];
  const section: Section = { title: 'Luma / chroma PSNR of pictures, dB (calculated)', columns, rows: [], misses: [] };
  await inScratchFolder(async (scratch) => {
    for (const [name, make] of Object.entries({ 'busy.png': busyScene, 'texture.png': fineTexture })) {
      await make(960, 540).image().toFile(scratch(name));
      await addRow(section, scratch(name));
    }
  });
  const folder = process.env.LINECAST_PICTURES;
  if (folder) for (const name of readdirSync(folder).sort()) await addRow(section, join(folder, name));
  return section;
}
