// The table that `linecast inspect` prints.
import { formatTable, printable } from '../common/terminal.ts';
import { quantity } from '../common/units.ts';
import { count } from './limits.ts';
import type { ChannelSummary } from './summary.ts';
import type { Capture } from './types.ts';

function time(seconds: number | null, digits: number): string {
  return seconds === null ? '-' : quantity(seconds, 's', digits);
}

function level(value: number | null, unit: string | null): string {
  if (value === null) return '-';
  return unit === 'V' || unit === 'A' ? quantity(value, unit, 4) : `${Number(value.toPrecision(4))} ${unit ?? ''}`;
}

function remarks({ width = 1, gaps = 0, segments = 1, envelope, stated = {} }: ChannelSummary): string {
  const { coupling, probeFactor, bandwidthHz, voltsPerDivision, inputOhms } = stated;
  return [
    width > 1 && `${width} bits`,
    segments > 1 && count(segments, 'segment'),
    envelope && 'min/max pairs',
    gaps > 0 && count(gaps, 'gap'),
    coupling,
    inputOhms && quantity(inputOhms, 'Ω'),
    probeFactor && `${Number(probeFactor.toPrecision(4))}x probe`,
    voltsPerDivision && quantity(voltsPerDivision, 'V/div'),
    bandwidthHz && quantity(bandwidthHz, 'Hz'),
  ]
    .filter(Boolean)
    .join(', ');
}

export function describeCapture({ layout, instrument }: Capture, channels: ChannelSummary[]): string {
  const rows = channels.map((channel) => [
    channel.name,
    channel.kind,
    channel.samples?.toLocaleString('en') ?? '-',
    time(channel.start, 5),
    time(channel.end, 5),
    time(channel.interval, 6),
    level(channel.min, channel.unit),
    level(channel.max, channel.unit),
    channel.transitions?.toLocaleString('en') ?? '-',
    remarks(channel),
  ]);
  const headings = ['Channel', 'Kind', 'Samples', 'Start', 'End', 'Interval', 'Min', 'Max', 'Transitions', 'Remarks'];
  return `${layout}${instrument ? `, from ${printable(instrument)}` : ''}\n\n${formatTable([headings, ...rows])}`;
}
