import type { Rating } from '../../../board/circuits/carrier/sources.ts';
import type { Component } from '../../../board/circuits/carrier/types.ts';
import { quantity } from '../../common/units.ts';

function figure(value: number, unit: Rating['unit']): string {
  return ['ppm', 'dB', 'c'].includes(unit) ? `${value} ${unit}` : quantity(value, unit, 4);
}

export function ratingText({ label, min, max, unit }: Rating): string {
  if (min === max) return `${label}: ${figure(max, unit)}`;
  if (min === -max) return `${label}: ±${figure(max, unit)}`;
  if (min === 0) return `${label}: at most ${figure(max, unit)}`;
  return `${label}: ${figure(min, unit)} to ${figure(max, unit)}`;
}

/** What a parts list calls the component. */
export function valueText({ part, value }: Component): string {
  return value === undefined ? part.name : quantity(value, part.prefix === 'R' ? 'Ω' : 'F');
}
