import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

// These kill and restart real servers, which takes too long for `npm test`.
export default defineConfig({
  ...base,
  test: { ...base.test, include: ['test/endurance/*.test.ts'], exclude: [], testTimeout: 240_000 },
});
