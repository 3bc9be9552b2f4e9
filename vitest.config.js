import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Without the alias graphql is loaded twice, and schemas made by one copy are refused by the other.
  resolve: { alias: [{ find: /^graphql$/, replacement: 'graphql/index.js' }] },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/endurance/**', '**/node_modules/**'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Built files are loaded by Node itself, as they are for users.
    server: { deps: { external: [/\/dist\/(src|plugins)\//] } },
  },
});
