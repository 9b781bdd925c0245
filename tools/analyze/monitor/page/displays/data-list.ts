import { html } from '../../../../report/html.ts';
import { hex } from '../../../receiver/words.ts';
import type { Display } from '../display.ts';
import { button, element } from '../dom.ts';
import { LongList, type Row } from '../list.ts';
import type { Monitor } from '../monitor.ts';
import { componentOf, meaningOf } from '../words.ts';

export function dataList(monitor: Monitor): Display {
  const list = new LongList(['Word', '', 'Hex', 'Dec', 'Binary', 'Meaning'], (word) => monitor.select({ word }));
  const caption = element(html`<span class="mono caption"></span>`);

  function draw(): void {
    const { frame, line } = monitor;
    const findings = monitor.data.findings.filter((found) => found.frame === frame.kept.index && found.line === line);
    caption.textContent = `Line ${line}`;
    list.show(frame.signal.layout.lineWords, monitor.word, (word): Row => {
      const value = frame.lines.get(line)?.[word];
      const { kind, text } = meaningOf(frame, line, word);
      const finding = findings.find((found) => found.word === word);
      const values = value === undefined ? ['', '', ''] : [hex(value), value, value.toString(2).padStart(10, '0')];
      const meaning = html`<span title="${finding?.message ?? text}">${text}</span>`;
      return { kind: `${kind} ${finding?.severity ?? ''}`, cells: [word, componentOf(word), ...values, meaning] };
    });
  }

  return {
    name: 'Words',
    parts: [list.element],
    controls: [
      caption,
      button('EAV', 'Go to the EAV (Home)', () => monitor.select({ word: 0 })),
      button('SAV', 'Go to the SAV (End)', () => monitor.select({ word: monitor.frame.signal.layout.savAt })),
    ],
    stepRow: (by) => monitor.select({ word: monitor.word + by }),
    draw,
  };
}
