import { html } from '../../../report/html.ts';
import type { Display } from './display.ts';
import { element, Toggle } from './dom.ts';
import type { Monitor } from './monitor.ts';

/** A panel that shows one of its displays at a time. */
export class Tile {
  readonly element: HTMLElement;
  readonly enlarged: Toggle;
  private readonly pages: { tab: HTMLElement; controls: HTMLElement; body: HTMLElement }[];
  private shown = 0;

  constructor(
    key: number,
    private readonly displays: Display[],
    private readonly monitor: Monitor,
  ) {
    const names = displays.map(({ name }) => name).join(', ');
    this.element = element(html`<section class="panel tile" tabindex="-1" aria-label="${names}">
<header><span class="key" title="Key ${key}">${key}</span><div role="tablist"></div><div class="aside"></div></header>
<div class="body"></div></section>`);
    this.pages = displays.map((display, index) => {
      const id = display.name.toLowerCase();
      const tab = element(html`<button type="button" role="tab" aria-controls="${id}">${display.name}</button>`);
      const controls = element(html`<div class="controls" id="${id}-controls"></div>`);
      const body = element(html`<div class="display" role="tabpanel" id="${id}" aria-label="${display.name}"></div>`);
      tab.addEventListener('click', () => this.show(index));
      controls.append(...display.controls);
      body.append(...display.parts);
      return { tab, controls, body };
    });
    this.enlarged = new Toggle('⤢', 'Enlarge (F)', () => this.enlarge(this.enlarged.on));
    this.enlarged.element.setAttribute('aria-label', 'Enlarge');
    this.element.querySelector('[role=tablist]')?.append(...this.pages.map(({ tab }) => tab));
    this.element.querySelector('.aside')?.append(...this.pages.map(({ controls }) => controls), this.enlarged.element);
    this.element.querySelector('.body')?.append(...this.pages.map(({ body }) => body));
    this.show(0);
    monitor.onChange(() => this.draw());
    new ResizeObserver(() => monitor.changed()).observe(this.element);
  }

  get display(): Display {
    return this.displays[this.shown];
  }

  showNext(): void {
    this.show((this.shown + 1) % this.displays.length);
  }

  enlarge(on: boolean): void {
    this.enlarged.on = on;
    this.element.classList.toggle('enlarged', on);
    this.monitor.changed();
  }

  private show(index: number): void {
    this.shown = index;
    for (const [at, { tab, controls, body }] of this.pages.entries()) {
      tab.setAttribute('aria-selected', String(at === index));
      controls.hidden = at !== index;
      body.hidden = at !== index;
    }
    this.monitor.changed();
  }

  private draw(): void {
    if (this.element.clientWidth > 0) this.display.draw();
  }
}
