// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
// It runs before any dependency exists, and so uses Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function fingerprint(paths) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (basename(path) === 'generated' || !existsSync(path)) return;
    if (!statSync(path).isDirectory()) hash.update(path).update(readFileSync(path));
    else for (const name of readdirSync(path).sort()) add(join(path, name));
  };
  paths.forEach(add);
  return hash.digest('hex');
}

function ensure(stamp, inputs, command) {
  const wanted = fingerprint(inputs);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  console.error(`Running ${command}`);
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(stamp, wanted);
}

// npm runs `prepare` at the end of an install, and before it packs: there is then nothing left but to build.
if (process.env.npm_lifecycle_event !== 'prepare') {
  ensure('node_modules/.slackline-installed', ['package-lock.json'], 'npm install --include=dev --no-save');
}
ensure(
  'dist/.built',
  ['src', 'plugins', 'prisma', 'schema.graphql', 'tsconfig.json', 'vite.config.js', 'package-lock.json'],
  'npm run build',
);
