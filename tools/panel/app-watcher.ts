// Compiles an app whenever it, or a file that it imports, is saved.
import { once } from 'node:events';
import { existsSync, type FSWatcher, readFileSync, watch } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { Worker } from 'node:worker_threads';
import { realPath } from '../common/claims.ts';
import { causeOf } from '../common/errors.ts';
import { packagePath } from '../common/paths.ts';
import type { Compilation } from './threads/compiler.ts';

/** An editor saves in several steps. */
const SETTLE_MS = 100;
const RELATIVE_IMPORT = /\b(?:from|import)\s*['"](\.[^'"]*)['"]/g;

export interface AppListener {
  onCompiling(): void;
  onCompiled(result: Compilation): void;
  onWarning(text: string): void;
}

/** Also the files that are imported and missing, since one of them may be written next. */
function sourcesOf(path: string, found = new Set<string>()): Set<string> {
  if (found.has(path)) return found;
  found.add(path);
  try {
    found.add(realPath(path));
    for (const [, name] of readFileSync(path, 'utf8').matchAll(RELATIVE_IMPORT)) {
      const base = resolve(dirname(path), name.replace(/\.[jt]s$/, ''));
      for (const file of [`${base}.ts`, resolve(base, 'index.ts')]) sourcesOf(file, found);
    }
  } catch {
    // The compiler says what cannot be read.
  }
  return found;
}

export class AppWatcher {
  private worker: Worker | undefined;
  private watchers: FSWatcher[] = [];
  private timer: NodeJS.Timeout | undefined;
  private isCompiling = false;
  private isOutdated = false;

  constructor(
    private readonly path: string,
    private readonly listener: AppListener,
  ) {
    void this.compile();
  }

  async end(): Promise<void> {
    clearTimeout(this.timer);
    for (const watcher of this.watchers) watcher.close();
    await this.worker?.terminate();
  }

  /** Folders are watched, not files: many editors save by putting a new file in place of the old. */
  private watchSources(): void {
    for (const watcher of this.watchers) watcher.close();
    const sources = [...sourcesOf(resolve(this.path))];
    const names = new Set(sources.map((source) => basename(source)));
    const onEvent = (_: string, name: string | null): void => {
      if (name !== null && !names.has(name)) return;
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.compile(), SETTLE_MS);
    };
    const folders = [...new Set(sources.map(dirname))].filter((folder) => existsSync(folder));
    this.watchers = folders.map((folder) => watch(folder, onEvent).on('error', () => onEvent('error', null)));
  }

  private async compileOnce(): Promise<Compilation> {
    try {
      this.watchSources();
      if (!this.worker) {
        this.worker = new Worker(packagePath('dist/threads/compiler.js'), { stderr: true });
        createInterface(this.worker.stderr).on('line', (text) => this.listener.onWarning(text));
      }
      this.worker.postMessage(this.path);
      return (await once(this.worker, 'message'))[0];
    } catch (error) {
      void this.worker?.terminate();
      this.worker = undefined;
      return { error: `cannot compile ${this.path}: ${causeOf(error)}` };
    }
  }

  private async compile(): Promise<void> {
    this.isOutdated = true;
    if (this.isCompiling) return;
    this.isCompiling = true;
    this.listener.onCompiling();
    let result: Compilation;
    do {
      this.isOutdated = false;
      result = await this.compileOnce();
    } while (this.isOutdated);
    this.isCompiling = false;
    this.listener.onCompiled(result);
  }
}
