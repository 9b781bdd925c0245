import { html } from '../../../report/html.ts';
import type { Display } from './display.ts';
import { element } from './dom.ts';
import type { Monitor } from './monitor.ts';
import type { Recording } from './recording.ts';

/** A display whose lists are built from one recording. It is built again for each other one, and keeps its place. */
export class Remade implements Display {
  readonly name: string;
  readonly parts = [element(html`<div class="remade"></div>`)];
  readonly controls = [element(html`<div class="remade"></div>`)];
  private recording: Recording;
  private display: Display;

  constructor(
    private readonly monitor: Monitor,
    private readonly make: (monitor: Monitor) => Display,
  ) {
    this.recording = monitor.recording;
    this.display = this.build();
    this.name = this.display.name;
  }

  get mode(): Display['mode'] {
    return this.display.mode;
  }

  get stepRow(): Display['stepRow'] {
    return this.display.stepRow;
  }

  draw(): void {
    if (this.recording === this.monitor.recording) {
      this.display.draw();
      return;
    }
    const lists = (): Element[] => [...this.parts[0].querySelectorAll('.scroll')];
    const offsets = lists().map((list) => list.scrollTop);
    const chosen = this.controls[0].querySelector('select')?.selectedIndex ?? 0;
    this.recording = this.monitor.recording;
    this.display = this.build();
    const choice = this.controls[0].querySelector('select');
    if (choice && chosen < choice.length) choice.selectedIndex = chosen;
    this.display.draw();
    for (const [at, list] of lists().entries()) list.scrollTop = offsets[at] ?? 0;
  }

  private build(): Display {
    const display = this.make(this.monitor);
    const waiting = element(html`<p>The frame is still being read.</p>`);
    this.parts[0].replaceChildren(...(this.monitor.data.isUnchecked ? [waiting] : display.parts));
    this.controls[0].replaceChildren(...display.controls);
    return display;
  }
}
