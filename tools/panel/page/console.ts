// The strip under the monitor: the board's console with its log, and the watched app.
import { element, fill } from '../../analyze/monitor/page/dom.ts';
import { html } from '../../report/html.ts';
import { badge } from '../../report/parts.ts';
import type { LogEntry, PanelState } from '../model.ts';
import { act } from './server.ts';

function appBadge({ app, status, settings }: PanelState): ReturnType<typeof badge> {
  if (app?.phase === 'failed') return badge('fail', 'error');
  if (app?.phase !== 'loaded') return badge('not-measured', app?.phase);
  if (status.app?.startsWith('stopped:')) return badge('fail', 'stopped');
  return settings.pattern === 'app' ? badge('pass', 'on the pins') : badge('not-measured', 'not shown');
}

export class ConsoleStrip {
  readonly element = element(html`<div id="console">
<section class="panel" aria-label="Console"><header><h2>Console</h2><form><input aria-label="Console line" spellcheck="false"
autocomplete="off" placeholder="Type a command, such as help"></form></header><div class="body" id="log" role="log"></div></section>
<section class="panel" id="app" aria-label="App" hidden><header><h2>App</h2><span class="path mono"></span><div class="aside"></div></header>
<div class="body"><p>Save the file, and it is loaded. Its log is in the console.</p><pre class="error" hidden></pre></div></section></div>`);
  private shownSerial = -1;

  constructor() {
    const input = this.part<HTMLInputElement>('input');
    let latest = '';
    this.part('form').addEventListener('submit', (event) => {
      event.preventDefault();
      if (input.value.trim() === '') return;
      [latest, input.value] = [input.value, ''];
      void act('console', latest);
    });
    input.addEventListener('keydown', ({ key }) => {
      if (key === 'ArrowUp') input.value = latest;
    });
  }

  show(state: PanelState): void {
    this.showLog(state.log);
    const { app, status } = state;
    this.part('#app').hidden = !app;
    if (!app) return;
    const stop = app.phase === 'loaded' && status.app?.startsWith('stopped:') ? status.app : undefined;
    const error = app.error ?? stop ?? '';
    const pre = this.part('#app pre');
    // Writing the same text again would undo the user's selection of it.
    if (pre.textContent !== error) pre.textContent = error;
    pre.hidden = error === '';
    this.part('#app p').hidden = error !== '';
    this.part('#app .path').textContent = app.path;
    fill(this.part('#app .aside'), appBadge(state));
  }

  private part<Type extends HTMLElement = HTMLElement>(selector: string): Type {
    return this.element.querySelector(selector) as Type;
  }

  /** It follows the newest line, unless the user has scrolled back. */
  private showLog(entries: LogEntry[]): void {
    const fresh = entries.filter(({ serial }) => serial > this.shownSerial);
    if (fresh.length === 0) return;
    const log = this.part('#log');
    const follows =
      log.scrollHeight - log.scrollTop - log.clientHeight < 20 || fresh.some(({ kind }) => kind === 'sent');
    log.append(...fresh.map(({ kind, text }) => element(html`<div class="${kind}">${text}</div>`)));
    while (log.childElementCount > entries.length) log.firstElementChild?.remove();
    if (follows) log.scrollTop = log.scrollHeight;
    this.shownSerial = fresh[fresh.length - 1].serial;
  }
}
