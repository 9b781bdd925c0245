// Turns what the user does, on the page or in their editor, into console lines.
import { SETTINGS } from '../../board/signal/settings/index.ts';
import { configFromBytes } from '../build/uf2/config-file.ts';
import { checkSettingName, type Settings, settingsFromValues } from '../build/uf2/settings.ts';
import { causeOf, InputError } from '../common/errors.ts';
import { type ConsoleLink, checkLine, LinkClosed, RESTARTS } from '../device/link.ts';
import { upload } from '../device/upload.ts';
import { AppWatcher } from './app-watcher.ts';
import type { Bench } from './bench.ts';
import type { Action, Answer, AppFile } from './model.ts';
import { builtInRefusals, presetText, type SetOne, setAll, wholePreset } from './presets.ts';

const CHANGES_NOTHING = /^\s*(help|get|status|save|selftest)\b/;

export class Controller {
  private readonly watcher: AppWatcher | undefined;
  /** The watched app, as it last compiled. */
  private module: Uint8Array | undefined;

  /** `given` holds the settings of the command line. */
  constructor(
    private readonly bench: Bench,
    private readonly given: Settings,
  ) {
    // A virtual board has been built with them.
    if (!bench.state.isVirtual) bench.once('connect', () => this.inBackground((link) => this.applyFlags(link)));
    if (given.app === undefined) return;
    const reload = (): void => this.inBackground((link) => this.loadApp(link));
    bench.on('connect', () => this.module && reload());
    this.watcher = new AppWatcher(given.app, {
      onCompiling: () => this.showApp('compiling'),
      onWarning: (text) => bench.log('error', text),
      onCompiled: (result) => {
        this.showApp(result.error === undefined ? 'compiled' : 'failed', result.error);
        if (result.error !== undefined) return;
        this.module = result.module;
        if (bench.state.port !== null) reload();
      },
    });
  }

  async end(): Promise<void> {
    await this.watcher?.end();
  }

  preset(): string {
    return presetText(this.bench.state.settings, this.given);
  }

  async act({ kind, name = '', value }: Action): Promise<Answer> {
    const { bench } = this;
    try {
      if (kind === 'set') return await this.change(name, value);
      if (kind === 'console') return await this.type(value);
      if (kind === 'preset') return await this.loadPreset(name, Buffer.from(value, 'base64'));
      if (kind === 'run') bench.setRunning(value === 'on');
      if (kind === 'single') bench.retake();
      if (kind === 'line') bench.followLine(/^[1-9]\d{0,3}$/.test(value) ? Number(value) : undefined);
      return {};
    } catch (error) {
      return { error: causeOf(error) };
    }
  }

  private inBackground(work: (link: ConsoleLink) => Promise<unknown>): void {
    this.bench.ask(work).catch((error) => this.bench.log('error', causeOf(error)));
  }

  private showApp(phase: AppFile['phase'], error?: string): void {
    this.bench.update({ app: { path: this.given.app, phase, error } });
  }

  private async loadApp(link: ConsoleLink): Promise<string | undefined> {
    if (!this.module) return undefined;
    await upload(link, this.module);
    const { error } = await link.send('load app');
    await this.bench.readSettings(link, 'pattern');
    // What is wrong with a newer version of the file stays on show.
    if (this.bench.state.app?.phase === 'compiled') this.showApp(error === undefined ? 'loaded' : 'failed', error);
    this.bench.retake();
    return error;
  }

  /** A loaded app is gone once another pattern has used its memory, so choosing it loads it again. */
  private readonly set: SetOne = async (link, name, value) => {
    if (name === 'pattern' && value === 'app' && this.module) return this.loadApp(link);
    const { error } = await link.send(`set ${name} "${value}"`);
    await this.bench.readSettings(link, name);
    return error;
  };

  private async applyFlags(link: ConsoleLink): Promise<void> {
    const changes = Object.entries(this.given).filter(
      ([name]) => !SETTINGS.find((each) => each.name === name)?.builtIn,
    );
    const refusals = await setAll(link, Object.fromEntries(changes), this.set);
    for (const [name, refusal] of Object.entries(refusals)) this.bench.log('error', `--${name}: ${refusal}`);
  }

  private change(name: string, typed: string): Promise<Answer> {
    checkSettingName(name);
    const value = settingsFromValues({ [name]: typed })[name].normalize('NFC');
    return this.bench.ask(async (link) => {
      const from = this.bench.state.log.at(-1)?.serial ?? -1;
      const refusal = await this.set(link, name, value);
      if (refusal !== undefined) return { refusals: { [name]: refusal } };
      const said = this.bench.state.log.filter(({ serial, text }) => serial > from && text.startsWith(`${name} `));
      return { remarks: said.map(({ text }) => text) };
    });
  }

  private async type(line: string): Promise<Answer> {
    const { bench } = this;
    checkLine(line);
    bench.log('sent', line);
    const exchange = async (link: ConsoleLink): Promise<Answer> => {
      const { lines, error } = await link.send(line);
      for (const text of lines) bench.log('reply', text);
      bench.log(error === undefined ? 'reply' : 'error', error ?? 'ok');
      if (CHANGES_NOTHING.test(line)) return { error };
      await bench.readSettings(link);
      bench.retake();
      return { error };
    };
    try {
      return await bench.ask(exchange);
    } catch (error) {
      if (error instanceof LinkClosed && RESTARTS.test(line)) return {};
      bench.log('error', causeOf(error));
      throw error;
    }
  }

  private loadPreset(name: string, bytes: Buffer): Promise<Answer> {
    if (name === '') throw new InputError('a preset needs a name');
    const preset = settingsFromValues(configFromBytes(bytes, name));
    return this.bench.ask(async (link) => {
      const { settings } = this.bench.state;
      const refusals = await setAll(link, wholePreset(preset, settings), this.set);
      return { refusals: { ...builtInRefusals(preset, settings), ...refusals } };
    });
  }
}
