import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const path = (name) => fileURLToPath(new URL(name, import.meta.url));

export default defineConfig({
  root: path('src/web'),
  // Relative, so that the page also works behind a proxy that serves it under a path.
  base: './',
  logLevel: 'warn',
  // Vitest sets NODE_ENV, and a build that it starts must still be the one that users get.
  define: { 'process.env.NODE_ENV': '"production"' },
  oxc: { jsx: { development: false } },
  build: {
    outDir: path('dist/web'),
    emptyOutDir: true,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1500,
    license: { fileName: 'licenses.md' },
    rolldownOptions: {
      input: [path('src/web/index.html'), path('src/web/graphiql.html')],
      // Libraries mark their files "use client", which means nothing to a page without server components.
      onLog: (level, log, handle) => log.code === 'MODULE_LEVEL_DIRECTIVE' || handle(level, log),
    },
  },
});
