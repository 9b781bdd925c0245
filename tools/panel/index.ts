// The panel, put together: a board, what controls it, and the server of its page.
import { SETTINGS } from '../../board/signal/settings/index.ts';
import { boardOf, buildImage } from '../build/image.ts';
import { type Settings, settingsFromValues } from '../build/uf2/settings.ts';
import { InputError } from '../common/errors.ts';
import { inputSize } from '../common/files.ts';
import { withConsole } from '../device/ports.ts';
import { hostSystem, type System, VIRTUAL_PORT } from '../device/system.ts';
import { Bench } from './bench.ts';
import { Controller } from './controller.ts';
import { PanelServer } from './server.ts';
import { ThreadedBoard } from './virtual-port.ts';

export interface PanelOptions {
  /** By default, the one board on USB. */
  port?: string;
  /** By default, any free one. */
  listen?: number;
  /** `app` is watched. The rest are built into a virtual board, or set on a real one. */
  settings?: Settings;
  /** Gets what the person who started the panel should know. */
  say?: (text: string) => void;
  system?: System;
}

export interface Panel {
  url: string;
  end(): Promise<void>;
}

async function virtualBoard({ app, ...settings }: Settings, say: (text: string) => void): Promise<ThreadedBoard> {
  if (app !== undefined && settings.pattern === 'app') settings.pattern = 'black';
  const image = await buildImage(settings);
  for (const note of image.notes) say(note);
  return new ThreadedBoard({ uf2: image.uf2, board: boardOf(image.settings) });
}

function checkForRealBoard({ app: _, ...settings }: Settings): void {
  const fixed = SETTINGS.find(({ name, builtIn }) => builtIn && name in settings)?.name;
  if (fixed)
    throw new InputError(
      `${fixed} is fixed when the firmware is built: give it to linecast flash, or use --port virtual`,
    );
}

export async function startPanel(options: PanelOptions): Promise<Panel> {
  const { port, listen = 0, say = () => {}, system = hostSystem } = options;
  const settings = settingsFromValues(options.settings ?? {});
  if (settings.app !== undefined) inputSize(settings.app);
  if (port !== VIRTUAL_PORT) checkForRealBoard(settings);
  const virtual = port === VIRTUAL_PORT ? await virtualBoard(settings, say) : undefined;
  const ports = virtual ? { ...system, openPort: async () => virtual.plug() } : system;

  const bench = new Bench((use) => withConsole(port, use, ports), virtual !== undefined);
  bench.on('absent', (cause) => say(`Waiting for a board: ${cause}`));
  const controller = new Controller(bench, settings);
  const server = new PanelServer(bench, controller);
  let running: Promise<void> | undefined;
  async function end(): Promise<void> {
    server.end();
    bench.end();
    await Promise.all([running, controller.end()]);
    await virtual?.end();
  }
  try {
    const url = await server.listen(listen);
    running = bench.run();
    return { url, end };
  } catch (error) {
    await end();
    throw error;
  }
}
