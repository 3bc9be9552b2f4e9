import { defineConfig } from 'vitest/config';

// Installing takes minutes and needs the npm registry, so this is run apart from `npm test`.
export default defineConfig({
  test: { include: ['test/package/*.check.ts'], testTimeout: 180_000, hookTimeout: 1_200_000 },
});
