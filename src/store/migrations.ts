/** Applies prisma/PROVIDER/migrations, keeping the same record as `prisma migrate deploy`. */
import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

type Provider = 'sqlite' | 'postgresql';

export interface Connection {
  run(script: string): unknown;
  rows(query: string): unknown[] | Promise<unknown[]>;
}

interface Migration {
  readonly name: string;
  readonly sql: string;
  readonly checksum: string;
}

interface Applied {
  readonly migration_name: string;
  readonly checksum: string;
}

function migrationsOf(provider: Provider): Migration[] {
  const root = dirname(createRequire(import.meta.url).resolve('slackline/package.json'));
  const folder = join(root, 'prisma', provider, 'migrations');
  return readdirSync(folder)
    .filter((name) => /^\d+_\w+$/.test(name))
    .sort()
    .map((name) => {
      // A checkout on Windows may have changed the line ends, and with them the checksum.
      const sql = readFileSync(join(folder, name, 'migration.sql'), 'utf8').replaceAll('\r\n', '\n');
      return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') };
    });
}

/** The caller holds a lock that keeps other servers out, and closes the connection, which ends a failed transaction. */
export async function migrate(provider: Provider, connection: Connection): Promise<void> {
  const time = provider === 'sqlite' ? 'DATETIME' : 'TIMESTAMPTZ';
  await connection.run(`CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
    "id" VARCHAR(36) PRIMARY KEY NOT NULL,
    "checksum" VARCHAR(64) NOT NULL,
    "finished_at" ${time},
    "migration_name" VARCHAR(255) NOT NULL,
    "logs" TEXT,
    "rolled_back_at" ${time},
    "started_at" ${time} NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "applied_steps_count" INTEGER NOT NULL DEFAULT 0
  )`);
  for (const { name, sql, checksum } of await pendingMigrations(provider, connection)) {
    await connection.run(`BEGIN;
      ${sql}
      INSERT INTO "_prisma_migrations" (id, checksum, migration_name, finished_at, applied_steps_count)
      VALUES ('${randomUUID()}', '${checksum}', '${name}', CURRENT_TIMESTAMP, 1);
      COMMIT;`);
  }
}

/** Throws if the database is of a later release, whose tables this one might damage. */
export async function pendingMigrations(provider: Provider, connection: Connection): Promise<Migration[]> {
  const applied = (await connection.rows(
    'SELECT migration_name, checksum FROM "_prisma_migrations" WHERE finished_at IS NOT NULL AND rolled_back_at IS NULL',
  )) as Applied[];
  const migrations = migrationsOf(provider);
  for (const { migration_name: name, checksum } of applied) {
    if (migrations.some((known) => known.name === name && known.checksum === checksum)) continue;
    throw new Error(
      `it has a migration "${name}" that this release does not know, so a later release or another program wrote it`,
    );
  }
  return migrations.filter(({ name }) => !applied.some((row) => row.migration_name === name));
}
