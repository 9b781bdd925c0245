import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['tests/docs/*.test.ts'], testTimeout: 600_000, pool: 'forks' },
});
