import { defineConfig } from 'vitest/config';

/** Long simulations, which would take `npm test` past ten minutes. */
const SLOW = [
  'tests/firmware/{ancillary,apps,audio,box-sides,clock-pair,hazards,mutations,overlays,patterns}.test.ts',
  'tests/firmware/{picture,picture-flash,picture-hd,saved-settings,self-test,target}.test.ts',
  'tests/analyze/monitor/{selection,traces}.test.ts',
  'tests/capture/field.test.ts',
  'tests/capture-sweeps/two-boards.test.ts',
  'tests/circuits/carrier/loop.test.ts',
  'tests/{output-boards,panel/slow}/*.test.ts',
];

/** Each has a script in package.json. `npm test` runs what none of them names. */
const SUITES: Record<string, string[]> = {
  slow: SLOW,
  docs: ['tests/docs/*.test.ts'],
  kicad: ['tests/kicad/*.test.ts'],
  package: ['tests/package/*.test.ts'],
  sweeps: ['tests/capture-sweeps/pads.test.ts'],
};

// Whole-firmware tests emulate tens of millions of cycles; the limits only catch a hang.
const LIMITS = { testTimeout: 1_200_000, hookTimeout: 1_200_000, maxWorkers: 2 };

export default defineConfig({
  test: {
    projects: [
      { test: { ...LIMITS, name: 'quick', include: ['tests/**/*.test.ts'], exclude: Object.values(SUITES).flat() } },
      ...Object.entries(SUITES).map(([name, include]) => ({ test: { ...LIMITS, name, include } })),
    ],
  },
});
