import { type Content, type Html, html } from '../../../report/html.ts';
import { element, fill, onRowClick } from './dom.ts';
import { clamp } from './numbers.ts';

/** Matches the style sheet. */
const ROW_PX = 18;
const HEADING_PX = 20;

export interface Row {
  cells: Content[];
  /** Classes for the style sheet. */
  kind?: string;
}

/** A table of thousands of rows, of which only those in sight exist. */
export class LongList {
  readonly element: HTMLElement;
  private readonly body: HTMLElement;
  private count = 0;
  private selected = -1;
  private rowAt: (index: number) => Row = () => ({ cells: [] });

  constructor(headings: string[], onPick: (index: number) => void) {
    const head = headings.map((heading) => html`<th>${heading}</th>`);
    this.element = element(
      html`<div class="scroll long" tabindex="-1"><table role="grid"><thead><tr>${head}</tr></thead><tbody></tbody></table></div>`,
    );
    this.body = this.element.querySelector('tbody') as HTMLElement;
    this.element.addEventListener('scroll', () => this.fillRows());
    onRowClick(this.element, onPick);
  }

  /** Brings the selected row into sight, if there is one. */
  show(count: number, selected: number, rowAt: (index: number) => Row): void {
    Object.assign(this, { count, selected, rowAt });
    this.fillRows();
    const room = this.element.clientHeight - HEADING_PX - ROW_PX;
    const offset = selected * ROW_PX - this.element.scrollTop;
    if (selected < 0 || (offset >= 0 && offset <= room)) return;
    const nearby = offset > -2 * ROW_PX && offset < room + 2 * ROW_PX;
    this.element.scrollTop =
      selected * ROW_PX - (nearby ? clamp(offset, 0, room) : ROW_PX * Math.floor(room / ROW_PX / 2));
    this.fillRows();
  }

  private fillRows(): void {
    const inSight = Math.ceil(this.element.clientHeight / ROW_PX);
    const first = clamp(Math.floor(this.element.scrollTop / ROW_PX), 0, Math.max(0, this.count - inSight));
    const end = Math.min(this.count, first + inSight + 1);
    const gap = (rows: number): Html => html`<tr aria-hidden="true" style="height: ${rows * ROW_PX}px"></tr>`;
    const rows = Array.from({ length: end - first }, (_, offset) => {
      const index = first + offset;
      const { cells, kind } = this.rowAt(index);
      const columns = cells.map((cell) => html`<td>${cell}</td>`);
      return html`<tr data-row="${index}" class="${kind}" aria-selected="${String(index === this.selected)}">${columns}</tr>`;
    });
    fill(this.body, [gap(first), rows, gap(this.count - end)]);
  }
}
