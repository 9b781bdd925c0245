// The page for a stream that never locked: with no lines to draw, it shows the wires, as a logic analyser would.

import { badge, type Fact, type Html, html, panel, renderPage, table } from '../../report/index.ts';
import type { Report } from '../receiver/types.ts';
import { hex } from '../receiver/words.ts';
import type { Capture } from './render.ts';

const BITS = [9, 8, 7, 6, 5, 4, 3, 2, 1, 0];
const PLOTTED_WORDS = 128;
const LISTED_WORDS = 4096;
const ROW_WORDS = 32;

function explanation(report: Report): Html {
  const reasons = [report.slip, ...report.errors].map((reason) => reason?.message);
  const lines = [...new Set([...reasons, ...report.notes])].filter(Boolean);
  return html`<p>No video lines were found in ${report.words.toLocaleString('en')} words.</p>
<ul>${lines.map((line) => html`<li>${line}</li>`)}</ul>`;
}

function activity(words: Uint16Array, bit: number): string {
  const high = words.reduce((sum, word) => sum + ((word >> bit) & 1), 0);
  if (high === 0 || high === words.length) return high ? 'always 1' : 'always 0';
  return `high ${((100 * high) / words.length).toFixed(1)}%`;
}

function wires(words: Uint16Array): Html {
  const [left, wordWidth, pitch, swing] = [40, 9, 22, 13];
  const right = left + PLOTTED_WORDS * wordWidth;
  const rows = BITS.map((bit, row) => {
    const low = (row + 1) * pitch;
    const levels = Array.from(words.subarray(0, PLOTTED_WORDS), (word) => low - swing * ((word >> bit) & 1));
    const path = `M${left} ${levels[0]}${levels.map((level) => `V${level}h${wordWidth}`).join('')}`;
    return html`<text x="10" y="${low - 2}">D${bit}</text><path d="${path}" fill="none" stroke="var(--trace)"/>
<text x="${right + 12}" y="${low - 2}">${activity(words, bit)}</text>`;
  });
  const bottom = (BITS.length + 1) * pitch;
  const ticks = Array.from({ length: PLOTTED_WORDS / 16 + 1 }, (_, index) => {
    const x = left + 16 * index * wordWidth;
    return html`<path d="M${x} 4V${bottom - 14}" stroke="var(--grid)"/>
<text x="${x}" y="${bottom}" text-anchor="middle">${16 * index}</text>`;
  });
  return html`<svg class="screen" role="img" aria-label="The level of each data bit, word by word" font-size="12"
viewBox="0 0 ${right + 110} ${bottom + 10}">${ticks}${rows}</svg>`;
}

function listing(words: Uint16Array): Html {
  const rows = Array.from({ length: Math.ceil(words.length / ROW_WORDS) }, (_, row) => {
    const part = words.subarray(row * ROW_WORDS, (row + 1) * ROW_WORDS);
    const values = Array.from(part, (word) => hex(word));
    return [row * ROW_WORDS, html`<code>${values.join(' ')}</code>`];
  });
  return table([{ heading: 'Word', numeric: true }, 'Hex'], rows);
}

export function renderUnlocked(report: Report, { title, source, firstWords }: Capture): string {
  const words = firstWords?.subarray(0, LISTED_WORDS) ?? new Uint16Array();
  const facts: Fact[] = [
    ...(source ? [['Source', source] as const] : []),
    ['Format', 'no lock'],
    ['Words', report.words.toLocaleString('en')],
  ];
  const aside = `activity over the first ${words.length.toLocaleString('en')} words`;
  const body = html`<main class="panels">
${panel('No lock', explanation(report), { wide: true })}
${words.length > 0 && [panel('Data bits', wires(words), { wide: true, aside }), panel('First words', listing(words), { wide: true })]}
</main>`;
  return renderPage({ title, verdict: badge(report.verdict), facts, body });
}
