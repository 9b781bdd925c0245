import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { packagePath } from '../tools/common/paths.ts';

/** A folder under tools/ that has page/main.ts gets that browser script bundled as dist/pages/FOLDER.js. */
async function bundlePages(): Promise<void> {
  const entryPoints = readdirSync(packagePath('tools'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(join('page', 'main.ts')))
    .map((path) => ({ in: packagePath('tools', path), out: basename(join(path, '../..')) }));
  await build({ entryPoints, outdir: packagePath('dist/pages'), bundle: true, minify: true, format: 'iife' });
}

/** Bundles the command line, the API, the panel's threads and the scripts of the HTML reports into dist/. */
export async function bundleTools(): Promise<void> {
  rmSync(packagePath('dist/chunks'), { recursive: true, force: true });
  await build({
    entryPoints: {
      linecast: packagePath('tools/cli/main.ts'),
      api: packagePath('tools/api.ts'),
      'threads/board': packagePath('tools/panel/threads/board.ts'),
      'threads/compiler': packagePath('tools/panel/threads/compiler.ts'),
    },
    outdir: packagePath('dist'),
    chunkNames: 'chunks/[name]-[hash]',
    banner: { js: '#!/usr/bin/env node' },
    bundle: true,
    splitting: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'node20',
  });
  chmodSync(packagePath('dist/linecast.js'), 0o755);
  await bundlePages();
}
