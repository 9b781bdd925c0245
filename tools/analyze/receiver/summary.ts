// A report as text for a terminal.

import { formatTable } from '../../common/terminal.ts';
import type { AudioSummary, Finding, FindingCount, PacketCount, Report, Signal } from './types.ts';
import { hex } from './words.ts';

const FINDINGS_SHOWN = 3;

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

function headline({ verdict, format, frames, lines, counts }: Report): string {
  if (format === null) return `${verdict.toUpperCase()}: no lock`;
  const total = (severity: string): number =>
    counts.reduce((sum, tally) => sum + (tally.severity === severity ? tally.count : 0), 0);
  const parts = [
    format,
    frames > 0 ? counted(frames, 'frame') : counted(lines, 'line'),
    counted(total('error'), 'error'),
  ];
  if (total('warning') > 0) parts.push(counted(total('warning'), 'warning'));
  return `${verdict.toUpperCase()}: ${parts.join(', ')}`;
}

function describeSignal({ format, layout, white }: Signal): string {
  const form = format.busBits === 10 && layout.trsWords === 8 ? ', doubled timing references' : '';
  return `${format.busBits}-bit bus${form}, ${format.lines} lines of ${layout.lineWords} words, white taken as ${white}`;
}

function describePackets({ did, sdid, name, count, bad }: PacketCount): string {
  const id = sdid === null ? hex(did, 2) : `${hex(did, 2)}/${hex(sdid, 2)}`;
  return `${name} (${id}): ${count.toLocaleString('en')}${bad > 0 ? `, ${bad.toLocaleString('en')} damaged` : ''}`;
}

function describeAudio({ channel, bits, samples, peakDbfs }: AudioSummary): string {
  const level = peakDbfs === null ? 'silent' : `peak ${peakDbfs.toFixed(1)} dBFS`;
  return `channel ${channel}: ${counted(samples, 'sample')} of ${bits} bits, ${level}`;
}

function describeFindings({ code, count, last }: FindingCount, findings: Finding[]): string[] {
  const shown = findings.filter((finding) => finding.code === code).slice(0, FINDINGS_SHOWN);
  const rows = shown.map(({ frame, line, word, message }) =>
    line === 0 ? `${code}: ${message}` : `${code} at frame ${frame}, line ${line}, word ${word}: ${message}`,
  );
  if (count === shown.length) return rows;
  return [
    ...rows,
    `${code}: ${(count - shown.length).toLocaleString('en')} more, to frame ${last.frame}, line ${last.line}`,
  ];
}

/** The verdict on the first line, then what was found, with each flood of errors cut to a few lines. */
export function summarise(report: Report): string {
  const { signal, checked, timeCode, slip } = report;
  const findings = (severity: string, listed: Finding[]): string[] =>
    report.counts.filter((tally) => tally.severity === severity).flatMap((tally) => describeFindings(tally, listed));
  const sections: Record<string, string[]> = {
    Signal: signal ? [describeSignal(signal)] : [],
    'Likely cause': slip ? [slip.message] : report.causes,
    Compared: [
      ...(checked.crc > 0 ? [counted(checked.crc, 'line CRC')] : []),
      ...(checked.edh > 0 ? [counted(checked.edh, 'EDH CRC')] : []),
    ],
    'Time code': timeCode ? [`${timeCode.first} to ${timeCode.last}`] : [],
    Packets: report.packetCounts.map(describePackets),
    Audio: report.audio.map(describeAudio),
    Errors: findings('error', report.errors),
    Warnings: findings('warning', report.warnings),
    Notes: report.notes,
  };
  const rows = Object.entries(sections).flatMap(([title, texts]) =>
    texts.map((text, index) => [index === 0 ? `  ${title}` : '', text]),
  );
  return `${headline(report)}\n${formatTable(rows)}`;
}
