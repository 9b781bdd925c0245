// The settings, the gallery, the board's status, and the buttons under them.
import { PATTERNS } from '../../../board/signal/patterns.ts';
import { SETTINGS } from '../../../board/signal/settings/index.ts';
import { button, element, fill } from '../../analyze/monitor/page/dom.ts';
import { html } from '../../report/html.ts';
import type { Answer, PanelState } from '../model.ts';
import { Control } from './control.ts';
import { act, addressOf } from './server.ts';

const PRESET_LIMIT_BYTES = 1 << 20;

function base64Of(file: File): Promise<string> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.addEventListener('loadend', () => resolve(String(reader.result).split('base64,')[1] ?? ''));
    reader.readAsDataURL(file);
  });
}

export class Sidebar {
  readonly element = element(html`<aside aria-label="Controls"><div class="sections"></div></aside>`);
  private readonly controls = SETTINGS.map((setting) => new Control(setting));
  private readonly settings = element<HTMLFieldSetElement>(html`<fieldset disabled></fieldset>`);
  private readonly actions = element<HTMLFieldSetElement>(html`<fieldset class="actions" disabled></fieldset>`);
  private readonly gallery = element(html`<div class="gallery" role="group" aria-label="Patterns"></div>`);
  private readonly status = element(html`<div id="status"></div>`);
  private readonly outcome = element(html`<output id="outcome"></output>`);
  private shownStatus = '';

  /** `thumbnails` has the address of each pattern's picture. */
  constructor(thumbnails: Record<string, string>) {
    const patternAt = SETTINGS.findIndex(({ name }) => name === 'pattern');
    const rows = (from: number, to: number | undefined, builtIn: boolean): HTMLElement[] =>
      this.controls
        .slice(from, to)
        .flatMap((control) => (Boolean(control.setting.builtIn) === builtIn ? control.element : []));
    const heading = (text: string): HTMLElement => element(html`<h2>${text}</h2>`);
    this.gallery.append(
      ...PATTERNS.map(({ name, description }) =>
        this.thumbnail(name, description, thumbnails[name], this.controls[patternAt]),
      ),
    );
    this.settings.append(
      ...rows(0, patternAt + 1, false),
      this.gallery,
      heading('Settings'),
      ...rows(patternAt + 1, undefined, false),
      heading('Built in'),
      element(html`<p class="hint">These change only with <code>linecast flash</code>.</p>`),
      ...rows(0, undefined, true),
    );
    this.element.firstElementChild?.append(this.settings, heading('Status'), this.status);
    this.actions.append(
      this.command('Self-test', 'Look for stuck or bridged pins', 'selftest', 'The self-test passed.'),
      this.command('Save', 'Keep the settings across power-off', 'save', 'Saved on the board.'),
      this.command('Defaults', 'Go back to the settings that were flashed', 'defaults', ''),
      ...this.presetButtons(),
      this.outcome,
    );
    this.element.append(this.actions);
  }

  show({ port, settings, status }: PanelState): void {
    this.settings.disabled = port === null;
    this.actions.disabled = port === null;
    this.settings.hidden = status.role === 'capture';
    this.actions.hidden = status.role === 'capture';
    for (const control of this.controls) control.show(settings[control.setting.name]);
    for (const each of this.gallery.querySelectorAll('button'))
      each.ariaPressed = String(each.value === settings.pattern);
    const rows = Object.entries(status).map(
      ([name, value]) => html`<div class="setting"><span>${name}</span><span class="mono">${value}</span></div>`,
    );
    const { markup } = html`${rows}`;
    if (markup !== this.shownStatus) fill(this.status, rows);
    this.shownStatus = markup;
  }

  private thumbnail(name: string, description: string, picture: string | undefined, control: Control): HTMLElement {
    const face = picture ? html`<img src="${picture}" alt="">` : html`<span class="plain" aria-hidden="true">…</span>`;
    const made = element(
      html`<button type="button" value="${name}" title="${name}: ${description}">${face}${name}</button>`,
    );
    made.addEventListener('click', async () => {
      made.ariaBusy = 'true';
      await control.set(name);
      made.ariaBusy = 'false';
    });
    return made;
  }

  private async report(work: Promise<Answer>, success: string): Promise<void> {
    Object.assign(this.outcome, { className: 'muted', textContent: 'Working…' });
    const { error, refusals = {} } = await work;
    for (const control of this.controls) {
      if (control.setting.name in refusals) control.say(refusals[control.setting.name], 'error');
    }
    const refused = Object.keys(refusals).join(', ');
    const failure = error ?? (refused ? `Not taken: ${refused}.` : undefined);
    Object.assign(this.outcome, { className: failure ? 'error' : 'good', textContent: failure ?? success });
  }

  private command(label: string, title: string, line: string, success: string): HTMLElement {
    return button(label, title, () => this.report(act('console', line), success));
  }

  private presetButtons(): HTMLElement[] {
    const link = element(html`<a href="${addressOf('preset')}" download="preset.json" hidden></a>`);
    const picker = element<HTMLInputElement>(html`<input type="file" id="preset" accept=".json" hidden>`);
    picker.addEventListener('change', async () => {
      const file = picker.files?.[0];
      if (!file) return;
      for (const control of this.controls) control.revert();
      const load = async (): Promise<Answer> =>
        file.size > PRESET_LIMIT_BYTES
          ? { error: `${file.name} is over 1 MB, so it is no config file` }
          : act('preset', await base64Of(file), file.name);
      await this.report(load(), `Loaded ${file.name}.`);
      picker.value = '';
    });
    return [
      button('Load preset…', 'Take every setting from a config file', () => picker.click()),
      button('Download preset', 'The settings, as a file for --config', () => link.click()),
      link,
      picker,
    ];
  }
}
