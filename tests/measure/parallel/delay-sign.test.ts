// Table 14's limit is symmetric, so no verdict shows the sign. A user who trims a delay relies on it.
import { expect, test } from 'vitest';
import { check } from './support.ts';

test.each([
  ['late', 2e-9],
  ['early', -2e-9],
])('the differential delay has the sign of data that is %s', (_, delayS) => {
  const { value, bounds, verdict } = check({ delayS, cycles: 40 }, { at: 'receiver' }).row['differential-delay'];
  expect(verdict).toBe('pass');
  for (const seconds of [value, bounds.min, bounds.max]) expect(Math.abs(seconds - delayS)).toBeLessThan(0.2e-9);
});
