// `npm run bench [-- NAME...]`: prints each benchmark as a Markdown table, and exits with 1 if a target is missed.
import { InputError } from '../tools/common/errors.ts';
import { benchAnalyzer } from './analyzer.ts';
import { benchAudio } from './audio.ts';
import { benchCapture } from './capture.ts';
import { benchCosts } from './costs.ts';
import { benchBars, benchHeaviest } from './firmware.ts';
import { benchApp, benchKernels } from './kernels.ts';
import { benchMemory } from './memory.ts';
import { benchPads } from './pads.ts';
import { benchPanel } from './panel.ts';
import { benchPatterns } from './patterns.ts';
import { benchLightPictures, benchPictures } from './pictures.ts';
import { benchReaders } from './readers.ts';
import { runScript, type Section } from './support.ts';
import { benchTools } from './tools.ts';

const USUAL: Record<string, () => Promise<Section>> = {
  bars: benchBars,
  heaviest: benchHeaviest,
  costs: benchCosts,
  kernels: benchKernels,
  app: benchApp,
  memory: benchMemory,
  pictures: benchPictures,
  pads: benchPads,
  tools: benchTools,
  panel: benchPanel,
  analyzer: benchAnalyzer,
  capture: benchCapture,
  readers: benchReaders,
};
/** These sweep every combination and take several minutes each, so they run only by name. */
const SWEEPS: typeof USUAL = { patterns: benchPatterns, audio: benchAudio, light: benchLightPictures };

function print({ title, columns, rows, misses }: Section): void {
  const line = (cells: (string | number)[]): string => `| ${cells.join(' | ')} |`;
  const table = [line(columns), `|${'---|'.repeat(columns.length)}`, ...rows.map(line)];
  console.log([`## ${title}`, '', ...table, '', ...misses.map((miss) => `MISSED: ${miss}\n`)].join('\n'));
}

await runScript(async () => {
  const all = { ...USUAL, ...SWEEPS };
  const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL);
  const unknown = names.find((name) => !Object.hasOwn(all, name));
  if (unknown) throw new InputError(`no benchmark is named ${unknown}; there are: ${Object.keys(all).join(' ')}`);
  let misses = 0;
  for (const name of names) {
    const section = await all[name]();
    print(section);
    misses += section.misses.length;
  }
  return misses === 0;
});
