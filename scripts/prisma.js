// The models are written once, in prisma/models.prisma. This makes from them what each database needs.
//
//   node scripts/prisma.js generate        the two clients, in src/store/generated
//   node scripts/prisma.js migrate NAME    a migration for each database, from the earlier ones to the models
//   node scripts/prisma.js check           fails if the migrations do not lead to the models
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const PROVIDERS = ['sqlite', 'postgresql'];
const require = createRequire(import.meta.url);
const models = readFileSync('prisma/models.prisma', 'utf8');
const datasource = (provider) => `datasource db {\n  provider = "${provider}"\n}\n`;
const migrationsOf = (provider) => join('prisma', provider, 'migrations');
const applied = (provider) => (existsSync(migrationsOf(provider)) ? readdirSync(migrationsOf(provider)).sort() : []);

function generate(provider) {
  const folder = 'src/store/generated';
  const schema = join(folder, `${provider}.prisma`);
  const content = `// Prisma ${require('prisma/package.json').version}
generator client {
  provider = "prisma-client"
  output = "./${provider}"
  moduleFormat = "esm"
  importFileExtension = "js"
}
${datasource(provider)}${models}`;
  const done = join(folder, provider, 'source.prisma');
  if (existsSync(done) && readFileSync(done, 'utf8') === content) return;

  mkdirSync(folder, { recursive: true });
  writeFileSync(schema, content);
  const command = [require.resolve('prisma/build/index.js'), 'generate', '--no-hints', '--schema', schema];
  // Prisma would download its schema engine, which generating never runs. Any existing file stops that.
  const env = { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { env, encoding: 'utf8' });
  rmSync(schema);
  if (status !== 0) throw new Error(`prisma generate failed for ${provider}:\n${stdout}${stderr}`);
  writeFileSync(done, content);
}

/** Node 20 cannot import WebAssembly, so the engine is put together by hand. */
async function loadSchemaEngine() {
  const path = '@prisma/schema-engine-wasm/schema_engine_bg';
  const bindings = await import(path);
  const bytes = readFileSync(require.resolve(path).replace(/js$/, 'wasm'));
  const { instance } = await WebAssembly.instantiate(bytes, { './schema_engine_bg.js': bindings });
  bindings.__wbg_set_wasm(instance.exports);
  instance.exports.__wbindgen_start();
  return bindings.SchemaEngine;
}

/** By provider, the SQL that its migrations lack. The starting point is read back from a migrated SQLite database. */
async function missingSql() {
  const { PrismaBetterSqlite3 } = await import('@prisma/adapter-better-sqlite3');
  const { bindMigrationAwareSqlAdapterFactory } = await import('@prisma/driver-adapter-utils');
  const { default: Database } = await import('better-sqlite3');
  const folder = mkdtempSync(join(tmpdir(), 'slackline-migrate-'));
  try {
    const file = join(folder, 'migrated.db');
    const database = new Database(file);
    for (const name of applied('sqlite')) {
      database.exec(readFileSync(join(migrationsOf('sqlite'), name, 'migration.sql'), 'utf8'));
    }
    database.close();

    const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaBetterSqlite3({ url: file }));
    const engine = await (await loadSchemaEngine()).new({ datamodels: undefined }, () => {}, adapter);
    const files = (provider, body) => ({ files: [{ path: 'schema.prisma', content: datasource(provider) + body }] });
    let migrated = '';
    if (applied('sqlite').length > 0) {
      const request = { schema: files('sqlite', ''), baseDirectoryPath: '.', force: true, compositeTypeDepth: 0 };
      const { content } = (await engine.introspect({ ...request, namespaces: null })).schema.files[0];
      migrated = content.slice(content.indexOf('model '));
    }

    const missing = new Map();
    for (const provider of PROVIDERS) {
      const { exitCode, stdout } = await engine.diff({
        from: { tag: 'schemaDatamodel', ...files(provider, migrated) },
        to: { tag: 'schemaDatamodel', ...files(provider, models) },
        script: true,
        exitCode: true,
        filters: { externalTables: [], externalEnums: [] },
      });
      if (exitCode !== 0) missing.set(provider, stdout);
    }
    return missing;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const [command, name] = process.argv.slice(2);
if (command === 'generate') {
  PROVIDERS.forEach(generate);
} else if (command === 'migrate' && /^\w+$/.test(name ?? '')) {
  const number = String(applied('sqlite').length + 1).padStart(4, '0');
  for (const [provider, sql] of await missingSql()) {
    const folder = join(migrationsOf(provider), `${number}_${name}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'migration.sql'), `${sql.trimEnd()}\n`);
    console.log(`Wrote ${folder}`);
  }
} else if (command === 'check') {
  for (const [provider, sql] of await missingSql()) {
    console.error(`The ${provider} migrations lack this; run "node scripts/prisma.js migrate NAME":\n${sql}`);
    process.exitCode = 1;
  }
} else {
  console.error('Usage: node scripts/prisma.js generate | migrate NAME | check');
  process.exitCode = 2;
}
