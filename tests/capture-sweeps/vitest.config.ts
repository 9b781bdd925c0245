import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['tests/capture-sweeps/*.test.ts'], testTimeout: 1_200_000, hookTimeout: 600_000, maxWorkers: 2 },
});
