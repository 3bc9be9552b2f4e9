import { defineConfig } from 'vitest/config';
import base from './vitest.config.js';

// What takes too long for `npm test`: killing and restarting real servers, and the service's suites on PostgreSQL.
export default defineConfig({
  ...base,
  test: {
    ...base.test,
    include: [
      'test/endurance/*.test.ts',
      'test/service/{access,edits,feeds,history,solving}.test.ts',
      'test/store/backup.test.ts',
    ],
    exclude: [],
    provide: { database: 'postgresql' },
    maxWorkers: 2,
    testTimeout: 600_000,
  },
});
