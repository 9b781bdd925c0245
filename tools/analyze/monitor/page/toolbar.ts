import { type Html, html } from '../../../report/html.ts';
import { fieldBit } from '../../receiver/formats.ts';
import { hex } from '../../receiver/words.ts';
import { primaries } from './colour.ts';
import { button, Choice, element, fill, Toggle } from './dom.ts';
import type { Monitor } from './monitor.ts';
import { fixed } from './numbers.ts';
import { meaningOf } from './words.ts';

function readout({ frame, line, word, sample }: Monitor): Html {
  const { format } = frame.signal;
  const value = frame.lines.get(line)?.[word];
  const { kind, text } = meaningOf(frame, line, word);
  const field = format.scan === 'progressive' ? '' : html`Field <b>${fieldBit(format, line) + 1}</b>  `;
  const code = value !== undefined && html`<b>${hex(value)}</b>h  `;
  const levels = frame.sampleAt(line, word);
  if (kind !== 'picture' || !levels) {
    const space = (kind === 'packet' || kind === 'blanking') && `, ${sample < 0 ? 'horizontal' : 'vertical'} interval`;
    return html`${field}${code}<b>${text}</b>${space}`;
  }
  const { red, green, blue } = primaries(format.matrix);
  const values = [...levels, ...[red, green, blue].map((primary) => primary(...levels))];
  const parts = ['Y', 'Pb', 'Pr', 'R', 'G', 'B'].map(
    (name, at) => html`  ${name} <b>${fixed(values[at], at < 3 ? 1 : 0)}</b>`,
  );
  return html`${field}Sample <b>${sample}</b> ${parts} mV`;
}

function labelled(text: string, control: HTMLElement): HTMLElement {
  const label = element(html`<label>${text} </label>`);
  control.id = text.toLowerCase();
  label.append(control);
  return label;
}

export function toolbar(monitor: Monitor, showHelp: () => void): HTMLElement {
  const indices = () => monitor.frameIndices().map((index) => [String(index), index] as const);
  const frame: Choice<number> = new Choice('Frame', indices(), () => monitor.select({ frame: frame.value }));
  const typing = new Set<HTMLInputElement>();
  const [line, word] = (['line', 'word'] as const).map((name) => {
    const input = element<HTMLInputElement>(html`<input type="number" step="1">`);
    input.addEventListener('input', () => typing.add(input));
    input.addEventListener('blur', () => typing.delete(input));
    input.addEventListener('change', () => {
      typing.delete(input);
      const typed = Number.isFinite(input.valueAsNumber) ? { [name]: Math.round(input.valueAsNumber) } : {};
      if (name === 'line') monitor.inspect(typed);
      else monitor.select(typed);
    });
    return input;
  });
  const lineSelect: Toggle = new Toggle('Line select', 'Trace the selected line alone (L)', () =>
    monitor.setLineSelect(lineSelect.on),
  );
  const cursors: Toggle = new Toggle('Cursors', 'Measure between two points of a sweep (C)', () =>
    monitor.setCursors(cursors.on),
  );
  const back = button('‹', 'Previous frame ([)', () => monitor.stepFrame(-1));
  const on = button('›', 'Next frame (])', () => monitor.stepFrame(1));
  const steps = element(html`<span class="steps"></span>`);
  steps.append(labelled('Frame', frame.element), back, on);
  const output = element(html`<output id="readout"></output>`);
  const bar = element(html`<nav class="toolbar" aria-label="Selection"></nav>`);
  bar.append(steps, labelled('Line', line), labelled('Word', word), lineSelect.element, cursors.element, output);
  bar.append(button('Keys ?', 'List the keys (?)', showHelp));

  monitor.onChange(() => {
    frame.offer(indices());
    frame.value = monitor.frame.kept.index;
    back.disabled = frame.element.selectedIndex === 0;
    on.disabled = frame.element.selectedIndex === frame.element.length - 1;
    // A live capture must not wipe out a number that is half typed.
    if (!typing.has(line)) line.valueAsNumber = monitor.line;
    if (!typing.has(word)) word.valueAsNumber = monitor.word;
    cursors.on = monitor.cursors;
    lineSelect.on = monitor.lineSelect;
    fill(output, readout(monitor));
  });
  return bar;
}
