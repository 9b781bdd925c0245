import { type Html, html } from '../../../../report/html.ts';
import { type Fact, facts } from '../../../../report/parts.ts';
import { isType1 } from '../../../receiver/ancillary/packet-names.ts';
import { DATA_AT } from '../../../receiver/ancillary/parser.ts';
import type { PacketSummary } from '../../../receiver/types.ts';
import { hex } from '../../../receiver/words.ts';
import type { Display } from '../display.ts';
import { element, fill, onRowClick } from '../dom.ts';
import { type Frame, packetWords } from '../frame.ts';
import { LongList } from '../list.ts';
import type { Monitor } from '../monitor.ts';
import { clamp } from '../numbers.ts';
import { packetKind, readPayload } from '../payloads.ts';
import { packetWordName } from '../words.ts';

const STREAMS = { multiplex: '', y: ', Y', c: ', C' };

function status(packet: PacketSummary): Html {
  const faults = [!packet.checksumOk && 'checksum', !packet.parityOk && 'parity'].filter(Boolean);
  return faults.length > 0
    ? html`<span class="error">bad ${faults.join(', ')}</span>`
    : html`<span class="good">good</span>`;
}

function describe(frame: Frame, packet: PacketSummary, selectedWord: number): Html {
  const line = frame.lines.get(packet.line) ?? [];
  const places = packetWords(packet).filter((word) => word < line.length);
  const payload = readPayload(
    { ...packet, words: Uint16Array.from(places, (word) => line[word]) },
    frame.signal.format,
  );
  const header: Fact[] = [
    [isType1(packet.did) ? 'DID' : 'DID/SDID', packetKind(packet)],
    ...(isType1(packet.did) ? [['DBN', packet.sdid] as const] : []),
    ['DC', packet.dataCount],
    ['Space', packet.space.toUpperCase() + STREAMS[packet.stream]],
    ['Check', status(packet)],
  ];
  const words = places.map((word, index) => {
    const kind = index < DATA_AT || index === DATA_AT + packet.dataCount ? 'header' : '';
    return html`<button type="button" tabindex="-1" class="${kind}" data-row="${word}" title="${packetWordName(packet, index)}"
aria-pressed="${String(word === selectedWord)}">${hex(line[word])}</button>`;
  });
  return html`<h3>${packet.name}</h3>${facts([...header, ...payload])}<div class="words">${words}</div>`;
}

export function packetInspector(monitor: Monitor): Display {
  const { packetCounts, frames } = monitor.data;
  if (packetCounts.length === 0) {
    return { name: 'Packets', parts: [element(html`<p>No ancillary packets.</p>`)], controls: [], draw() {} };
  }
  const keptPackets = frames.toSorted((a, b) => a.index - b.index).flatMap((frame) => frame.packets);
  const kindRows = packetCounts.map(
    (kind, index) => html`<tr data-row="${index}"><td class="mono">${packetKind(kind)}</td><td>${kind.name}</td>
<td class="numeric">${kind.count.toLocaleString('en')}</td><td class="numeric ${kind.bad > 0 && 'error'}">${kind.bad.toLocaleString('en')}</td></tr>`,
  );
  const kinds =
    element(html`<div class="scroll kinds" tabindex="-1"><table role="grid"><thead><tr><th>DID</th><th>In the capture</th>
<th class="numeric">Count</th><th class="numeric">Bad</th></tr></thead><tbody>${kindRows}</tbody></table></div>`);
  const list = new LongList(['Line', 'Word', 'In this frame'], (index) =>
    monitor.inspect(monitor.frame.kept.packets[index]),
  );
  const detail = element(html`<div class="scroll detail"></div>`);
  const lists = element(html`<div class="lists"></div>`);
  lists.append(kinds, list.element);

  /** The packet under the cursor, or else the first in the selected line. */
  function current(): PacketSummary | undefined {
    const { frame, line, word } = monitor;
    return frame.packetAt(line, word) ?? frame.kept.packets.find((packet) => packet.line === line);
  }

  // Each click on a kind goes to its next packet, round all the frames that were kept.
  onRowClick(kinds, (row) => {
    const ofKind = (packet: PacketSummary): boolean => packetKind(packet) === packetKind(packetCounts[row]);
    const all = keptPackets.filter(ofKind);
    const under = monitor.frame.packetAt(monitor.line, monitor.word);
    const next =
      under && ofKind(under)
        ? all[(all.indexOf(under) + 1) % all.length]
        : (monitor.frame.kept.packets.find(ofKind) ?? all[0]);
    if (next) monitor.inspect(next);
  });
  onRowClick(detail, (word) => monitor.select({ word }));

  function stepRow(by: number): void {
    const { packets } = monitor.frame.kept;
    const packet = current();
    const next = packets[clamp(packet ? packets.indexOf(packet) + by : 0, 0, packets.length - 1)];
    if (next) monitor.inspect(next);
  }

  function draw(): void {
    const { frame } = monitor;
    const { packets } = frame.kept;
    const packet = current();
    list.show(packets.length, packet ? packets.indexOf(packet) : -1, (index) => {
      const { line, word, name, checksumOk, parityOk } = packets[index];
      return { cells: [line, word, name], kind: checksumOk && parityOk ? '' : 'error' };
    });
    fill(
      detail,
      packet
        ? describe(frame, packet, monitor.word)
        : html`<p>No packet in line ${monitor.line}. Choose one from a list.</p>`,
    );
  }

  return { name: 'Packets', parts: [lists, detail], controls: [], stepRow, draw };
}
