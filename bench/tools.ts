// The host commands as whole processes, and the analyser's export beside ffmpeg.
import { spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync } from 'node:fs';
import { busyScene } from '../tests/build/picture/pictures.ts';
import { packagePath } from '../tools/common/paths.ts';
import { type Cost, costOf, inScratchFolder, type Section } from './support.ts';

const EXPORT_FRAMES = 100;
const BUILD_LIMIT_SECONDS = 10;

/** ffmpeg cannot read timing codes, so it gets the same frames as v210, and has less to do. */
function ffmpegRow(v210: string, y4m: string): (string | number)[] {
  const name = `ffmpeg, the same frames from v210 to Y4M`;
  const flags = [
    '-benchmark',
    '-y',
    '-f',
    'v210',
    '-video_size',
    '960x576',
    '-i',
    v210,
    '-strict',
    '-1',
    '-pix_fmt',
    'yuv422p10le',
    y4m,
  ];
  const { stderr, error } = spawnSync('ffmpeg', flags, { encoding: 'utf8' });
  if (error) return [name, 'not installed', '', ''];
  const figure = (label: string): number => Number(new RegExp(`${label}=([\\d.]+)`).exec(stderr)?.[1]);
  return [
    name,
    figure('rtime').toFixed(1),
    (figure('utime') + figure('stime')).toFixed(1),
    Math.round(figure('maxrss') / 1024),
  ];
}

export function benchTools(): Promise<Section> {
  return inScratchFolder(async (scratch) => {
    const row = (name: string, cost: Cost): (string | number)[] => [
      name,
      cost.wallSeconds.toFixed(1),
      cost.cpuSeconds.toFixed(1),
      Math.round(cost.peakMegabytes),
    ];
    await busyScene(4000, 2250).image().jpeg().toFile(scratch('photo.jpg'));
    const picture = costOf('build', '--image', scratch('photo.jpg'), '-o', scratch('photo.uf2'));
    const rows = [
      row('build', costOf('build', '-o', scratch('bars.uf2'))),
      row('build --image, 9 megapixels', picture),
      row('build --app', costOf('build', '--app', packagePath('examples/flag.ts'), '-o', scratch('app.uf2'))),
      row('simulate, bars', costOf('simulate', scratch('bars.uf2'))),
      row('simulate, that picture', costOf('simulate', scratch('photo.uf2'), '--words', scratch('frame.u16'))),
    ];
    const frame = readFileSync(scratch('frame.u16'));
    for (let count = 0; count < EXPORT_FRAMES; count++) appendFileSync(scratch('frames.u16'), frame);
    costOf('analyze', scratch('frames.u16'), '--v210', scratch('frames.v210'));
    rows.push(
      row(
        `analyze --y4m, ${EXPORT_FRAMES} frames`,
        costOf('analyze', scratch('frames.u16'), '--y4m', scratch('ours.y4m')),
      ),
      ffmpegRow(scratch('frames.v210'), scratch('theirs.y4m')),
    );
    const misses =
      picture.wallSeconds < BUILD_LIMIT_SECONDS ? [] : [`build --image takes over ${BUILD_LIMIT_SECONDS} s`];
    return { title: 'Commands', columns: ['Command', 'Seconds', 'CPU seconds', 'Peak MB'], rows, misses };
  });
}
