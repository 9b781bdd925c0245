// The bill of materials, in which each part carries the source of its pin-out and of each rating.

import { type Rating, SOURCES } from '../../../board/circuits/carrier/sources.ts';
import type { Circuit, Component, Part } from '../../../board/circuits/carrier/types.ts';
import { ratingText, valueText } from './units.ts';

export function ratingsOf(part: Part): Rating[] {
  const supplies = [part.needs, part.draws, part.delivers].flatMap((ratings) => Object.values(ratings ?? {}));
  const all = [...supplies, ...(part.gates ?? []).map((gate) => gate.delay), ...(part.ratings ?? [])];
  // That a ground pin needs 0 V is wiring, not a rating.
  return [...new Set(all)].filter(({ min, max }) => min !== 0 || max !== 0);
}

/** A part's ratings as text, apart by whether they have a source. */
export function ratingNotes(part: Part): { sourced: string; unconfirmed: string } {
  const ratings = ratingsOf(part);
  const sourced = ratings.filter(({ source }) => source !== 'unconfirmed');
  const unconfirmed = ratings.filter(({ source }) => source === 'unconfirmed');
  return {
    sourced: sourced.map((rating) => `${ratingText(rating)} [${SOURCES[rating.source]}]`).join('; '),
    unconfirmed: unconfirmed.map(ratingText).join('; '),
  };
}

function csvRow(cells: string[]): string {
  return cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(',');
}

const HEADINGS = [
  'References',
  'Quantity',
  'Value',
  'Maker',
  'Description',
  'Use',
  'Footprint',
  'Source of pin-out',
  'Ratings with a source',
  'UNCONFIRMED ratings',
];

export function billOfMaterials(circuit: Circuit): string {
  const groups = new Map<string, Component[]>();
  for (const component of circuit.components) {
    const key = `${component.part.prefix} ${component.part.description} ${valueText(component)}`;
    groups.set(key, [...(groups.get(key) ?? []), component]);
  }
  const sorted = [...groups].sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }));
  const rows = sorted.map(([, components]) => {
    const { part } = components[0];
    const { sourced, unconfirmed } = ratingNotes(part);
    return [
      components.map(({ ref }) => ref).join(' '),
      String(components.length),
      valueText(components[0]),
      part.maker ?? '',
      part.description,
      [...new Set(components.map(({ purpose }) => purpose))].join('; '),
      part.footprint,
      SOURCES[part.pinout],
      sourced,
      unconfirmed,
    ];
  });
  // Spreadsheets read Ω and µ rightly only after a byte-order mark.
  return `\ufeff${[HEADINGS, ...rows].map(csvRow).join('\r\n')}\r\n`;
}
