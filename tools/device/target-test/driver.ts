// Runs specs inside wasm3 on a board, real or virtual, one module for each file.
import { basename } from 'node:path';
import { type ConsoleLink, LinkClosed, LinkTimeout } from '../link.ts';
import { upload } from '../upload.ts';
import { compileSpec } from './specs.ts';
import { SpecReader, TapStream } from './tap.ts';

const APP_LOG_PREFIX = 'app: ';

async function runSpec(link: ConsoleLink, path: string, tap: TapStream): Promise<void> {
  const name = basename(path).replace(/(\.spec)?\.ts$/, '');
  const reader = new SpecReader(tap, name);
  for (;;) {
    // A user's app may log until the upload stops it.
    link.onNotice = () => {};
    await upload(link, await compileSpec(path, reader.testsBegun));
    link.onNotice = (text) => {
      if (text.startsWith(APP_LOG_PREFIX)) reader.take(text.slice(APP_LOG_PREFIX.length));
      else tap.comment(text);
    };
    // The firmware stops a module that hangs, well before the link gives up on the board.
    const { error } = await link.send('load run');
    if (error === undefined) break;
    if (!reader.stopped(error)) return;
  }
  if (reader.testsBegun === 0) tap.failure(name, 'it has no tests');
}

/** Prints TAP a line at a time, and returns whether everything passed. */
export async function runSpecs(link: ConsoleLink, paths: string[], print: (line: string) => void): Promise<boolean> {
  const tap = new TapStream(print);
  tap.comment(`on ${link.name}`);
  try {
    for (const path of paths) await runSpec(link, path, tap);
  } catch (error) {
    const isLost = error instanceof LinkTimeout || error instanceof LinkClosed;
    tap.bailOut(isLost ? error.message : 'the run could not go on');
    if (isLost) return false;
    throw error;
  }
  tap.end();
  return tap.failed === 0;
}
