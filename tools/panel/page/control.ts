import type { Setting } from '../../../board/signal/settings/index.ts';
import { element } from '../../analyze/monitor/page/dom.ts';
import { type Html, html } from '../../report/html.ts';
import { act } from './server.ts';

function fieldFor(setting: Setting, id: string): Html {
  if (setting.builtIn) return html`<output id="${id}"></output>`;
  const described = html`id="${id}" name="${setting.name}" aria-describedby="${id}-remark"`;
  if ('choices' in setting)
    return html`<select ${described}>${setting.choices.map((choice) => html`<option>${choice}</option>`)}</select>`;
  return html`<input ${described} placeholder="${setting.placeholder}" spellcheck="false" autocomplete="off">`;
}

/** One setting's label and field, with room under them for what the board says of it. */
export class Control {
  readonly element: HTMLElement;
  private readonly field: HTMLInputElement | HTMLSelectElement | HTMLOutputElement;
  private readonly remark: HTMLElement;
  private value: string | undefined;
  /** Set while the field holds something of the user's own: half typed, on its way, or refused. */
  private isEdited = false;

  constructor(readonly setting: Setting) {
    const id = `set-${setting.name}`;
    const help = setting.restarts ? `${setting.help}. A change restarts the signal` : setting.help;
    this.element = element(html`<div class="setting" title="${help}"><label for="${id}">${setting.name}</label>
${fieldFor(setting, id)}<p class="remark" id="${id}-remark" role="alert"></p></div>`);
    this.field = this.element.children[1] as Control['field'];
    this.remark = this.element.children[2] as HTMLElement;
    this.field.addEventListener('input', () => {
      this.isEdited = true;
    });
    // An emptied box goes back to the default.
    this.field.addEventListener('change', () => this.set(this.field.value || this.initial));
    this.element.addEventListener('keydown', ({ key }) => key === 'Escape' && this.revert());
  }

  private get initial(): string {
    return 'choices' in this.setting ? this.setting.choices[0] : this.setting.initial;
  }

  /** Undefined if the board's firmware has no such setting. */
  show(value: string | undefined): void {
    if (value !== this.value && this.field.ariaInvalid === 'true') this.revert();
    this.value = value;
    this.element.hidden = value === undefined;
    this.element.classList.toggle('changed', value !== this.initial);
    const text = value || (this.setting.builtIn ? 'none' : '');
    if (!this.isEdited && this.field.value !== text) this.field.value = text;
  }

  async set(value: string): Promise<void> {
    const { name } = this.setting;
    this.isEdited = true;
    const { error, refusals, remarks = [] } = await act('set', value, name);
    const refusal = error ?? refusals?.[name];
    if (refusal === undefined) {
      this.isEdited = false;
      this.say(remarks.join('; '), 'warning');
      return;
    }
    // A refused text stays, to be put right. A list goes back to what is on the pins.
    if (!(this.field instanceof HTMLInputElement)) this.revert();
    this.say(refusal, 'error');
  }

  say(text: string, kind: 'error' | 'warning'): void {
    this.remark.textContent = text;
    this.remark.className = `remark ${kind}`;
    this.field.ariaInvalid = String(text !== '' && kind === 'error');
    if (text !== '') this.remark.scrollIntoView({ block: 'nearest' });
  }

  revert(): void {
    this.isEdited = false;
    this.say('', 'warning');
    this.show(this.value);
  }
}
