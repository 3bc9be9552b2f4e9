import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { transact, translateErrors } from './errors.js';
import { PrismaClient } from './generated/postgresql/client.js';
import { type Connection, migrate, pendingMigrations } from './migrations.js';
import { PostgresPeers } from './postgres-peers.js';
import { type Store, type Tables, TRANSACTION_LIMITS } from './store.js';

/** The lock that `prisma migrate deploy` takes. */
const MIGRATION_LOCK = 72707369;

/** Whatever the database's own defaults are: times are UTC, and a commit is on disk before it is acknowledged. */
const SESSION = `
  SET TIME ZONE 'UTC';
  SET default_transaction_isolation = 'read committed';
  SET idle_in_transaction_session_timeout = '30s';
  SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'`;

type Transaction = <T>(work: (tables: Tables) => Promise<T>, options: object) => Promise<T>;

/** With `asItIs`, the tables must be this release's already, and nothing is made or migrated. */
export async function openPostgres(url: string, asItIs: boolean): Promise<Store> {
  const schema = new URLSearchParams(url.split('?')[1]).get('schema') ?? 'public';
  const config = { connectionString: url, connectionTimeoutMillis: 10_000, keepAlive: true };
  await prepareSchema(config, schema, asItIs);

  const pool = new pg.Pool({
    ...config,
    application_name: 'slackline',
    query_timeout: 60_000,
    // The pool waits for this promise, though its types do not say so.
    onConnect: ((client: pg.ClientBase) => client.query(SESSION)) as (client: pg.ClientBase) => void,
  });
  // A connection that breaks while idle is dropped from the pool, and the next query opens another.
  pool.on('error', () => {});
  const client = new PrismaClient({ adapter: new PrismaPg(pool, { schema }) }).$extends(translateErrors);
  const tables = client as unknown as Tables;
  const transaction = client.$transaction.bind(client) as unknown as Transaction;
  const frozen = { ...TRANSACTION_LIMITS, isolationLevel: 'RepeatableRead' };

  return {
    read: (work) => work(tables),
    readFrozen: (work) => transact((body) => transaction(body, frozen), work),
    write: (work) => transact((body) => transaction(body, TRANSACTION_LIMITS), work),
    peers: (onNews) => new PostgresPeers(config, pool, onNews),
    async close() {
      await client.$disconnect();
      if (!pool.ending) await pool.end();
    },
  };
}

async function prepareSchema(config: pg.ClientConfig, schema: string, asItIs: boolean): Promise<void> {
  const client = new pg.Client(config);
  // The query that is under way reports it.
  client.on('error', () => {});
  await client.connect();
  try {
    await client.query('SELECT pg_advisory_lock($1)', [MIGRATION_LOCK]);
    const { rows } = await client.query<{ server_encoding: string }>('SHOW server_encoding');
    const encoding = rows[0].server_encoding;
    if (!['UTF8', 'SQL_ASCII'].includes(encoding)) throw new Error(`its encoding is ${encoding}; create it as UTF8`);
    const name = client.escapeIdentifier(schema);
    const existing = await client.query('SELECT 1 FROM pg_namespace WHERE nspname = $1', [schema]);
    if (existing.rowCount === 0 && !asItIs) await client.query(`CREATE SCHEMA ${name}`);
    await client.query(`SET search_path TO ${name}`);
    const connection: Connection = {
      run: (script) => client.query(script),
      rows: async (query) => (await client.query<object>(query)).rows,
    };
    if (!asItIs) return await migrate('postgresql', connection);
    const used = await connection.rows(`SELECT 1 WHERE to_regclass('_prisma_migrations') IS NOT NULL`);
    if (used.length === 0) throw new Error('no Slackline server has used it');
    const pending = await pendingMigrations('postgresql', connection);
    if (pending.length > 0)
      throw new Error('an earlier release wrote it; use that release, or start this one on it first');
  } finally {
    await client.end();
  }
}
