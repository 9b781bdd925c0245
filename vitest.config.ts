import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // These have commands of their own: they need the npm registry or KiCad, or take minutes.
    exclude: [
      'tests/package/**',
      'tests/docs/**',
      'tests/output-boards/**',
      'tests/capture-sweeps/**',
      'tests/kicad/**',
      'tests/panel/slow/**',
    ],
    // Whole-firmware tests emulate tens of millions of cycles; the limit only catches a hang.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
  },
});
