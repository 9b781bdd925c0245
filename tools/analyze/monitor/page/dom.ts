import { type Content, type Html, html } from '../../../report/html.ts';

export function fill(parent: Element, content: Content): void {
  parent.innerHTML = html`${content}`.markup;
}

export function element<Type extends HTMLElement = HTMLElement>(markup: Html): Type {
  const template = document.createElement('template');
  fill(template, markup);
  return template.content.firstElementChild as Type;
}

export function button(label: string, title: string, action: () => void): HTMLButtonElement {
  const made = element<HTMLButtonElement>(html`<button type="button" title="${title}">${label}</button>`);
  made.addEventListener('click', action);
  return made;
}

/** Calls `action` with the `data-row` of whatever is clicked inside `parent`, however often that is refilled. */
export function onRowClick(parent: HTMLElement, action: (row: number) => void): void {
  parent.addEventListener('click', (event) => {
    const row = (event.target as Element).closest<HTMLElement>('[data-row]')?.dataset.row;
    if (row !== undefined) action(Number(row));
  });
}

export class Toggle {
  readonly element: HTMLButtonElement;

  constructor(label: string, title: string, onChange: () => void) {
    this.element = button(label, title, () => {
      this.on = !this.on;
      onChange();
    });
    this.on = false;
  }

  get on(): boolean {
    return this.element.getAttribute('aria-pressed') === 'true';
  }

  set on(on: boolean) {
    this.element.setAttribute('aria-pressed', String(on));
  }
}

type Options<Value> = readonly (readonly [text: string, value: Value])[];

export class Choice<Value> {
  readonly element: HTMLSelectElement;

  constructor(
    label: string,
    private options: Options<Value>,
    private readonly onChange: () => void,
  ) {
    const items = options.map(([text]) => html`<option>${text}</option>`);
    this.element = element(html`<select aria-label="${label}" title="${label}">${items}</select>`);
    this.element.addEventListener('change', onChange);
  }

  /** Replaces the list. What was chosen stays so, if it is still there. */
  offer(options: Options<Value>): void {
    if (String(options) === String(this.options)) return;
    const { value } = this;
    this.options = options;
    fill(
      this.element,
      options.map(([text]) => html`<option>${text}</option>`),
    );
    if (options.some((option) => option[1] === value)) this.value = value;
  }

  get value(): Value {
    return this.options[this.element.selectedIndex][1];
  }

  set value(value: Value) {
    this.element.selectedIndex = this.options.findIndex((option) => option[1] === value);
  }

  /** Moves along the list, and stops at its ends. */
  step(by: number): void {
    if (!this.options[this.element.selectedIndex + by]) return;
    this.element.selectedIndex += by;
    this.onChange();
  }

  cycle(): void {
    this.element.selectedIndex = (this.element.selectedIndex + 1) % this.options.length;
    this.onChange();
  }
}

export function magnifier(label: string, sign: string, factors: number[], onChange: () => void): Choice<number> {
  const options = factors.map((factor) => [`${sign}${factor}`, factor] as const);
  return new Choice(label, options, onChange);
}
