import { randomUUID } from 'node:crypto';
import pg from 'pg';
import type { Peers } from './store.js';

const CHANNEL = 'slackline';
const HEARTBEAT_MS = 500;
/** After this long without a heartbeat PostgreSQL ends the session, so a server that hangs gives up its projects. */
const SILENCE_MS = 3_000;

interface Session {
  readonly client: pg.Client;
  /** Advisory locks belong to the connection, and end with it. */
  readonly owned: Set<string>;
  /** A connection runs one query at a time. */
  last: Promise<unknown>;
}

/** One connection of its own, which listens for news and holds a lock for each project that this server solves. */
export class PostgresPeers implements Peers {
  readonly shared = true;
  readonly #name = randomUUID();
  readonly #heartbeat = setInterval(() => void this.#query('SELECT 1'), HEARTBEAT_MS).unref();
  #session?: Session;
  #closed = false;

  constructor(
    private readonly config: pg.ClientConfig,
    private readonly pool: pg.Pool,
    private readonly onNews: (topic: string) => void,
  ) {
    this.#connect();
  }

  announce(topic: string): void {
    this.pool.query('SELECT pg_notify($1, $2)', [CHANNEL, `${this.#name} ${topic}`]).catch(() => {});
  }

  async own(projectId: string): Promise<boolean> {
    if (this.owns(projectId)) return true;
    const answer = await this.#query('SELECT pg_try_advisory_lock(hashtextextended($1, 0)) AS done', [projectId]);
    if (answer?.done) answer.session.owned.add(projectId);
    return this.owns(projectId);
  }

  owns(projectId: string): boolean {
    return this.#session?.owned.has(projectId) ?? false;
  }

  disown(projectId: string): void {
    if (!this.#session?.owned.delete(projectId)) return;
    void this.#query('SELECT pg_advisory_unlock(hashtextextended($1, 0))', [projectId]);
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearInterval(this.#heartbeat);
    if (this.#session) await this.#drop(this.#session);
  }

  /** Never rejects: any failure drops the session, and the next heartbeat opens another. */
  async #query(text: string, values?: string[]): Promise<{ session: Session; done?: boolean } | undefined> {
    if (this.#closed) return undefined;
    const session = this.#session ?? this.#connect();
    const result = session.last.then(() => session.client.query<{ done?: boolean }>(text, values));
    session.last = result;
    try {
      return { session, done: (await result).rows[0].done };
    } catch {
      void this.#drop(session);
      return undefined;
    }
  }

  #connect(): Session {
    const client = new pg.Client({ ...this.config, application_name: 'slackline-listener', query_timeout: SILENCE_MS });
    const prepare = `LISTEN ${CHANNEL};
      SELECT set_config(name, '${SILENCE_MS}', false) FROM pg_settings WHERE name = 'idle_session_timeout'`;
    const session = { client, owned: new Set<string>(), last: client.connect().then(() => client.query(prepare)) };
    const drop = (): void => void this.#drop(session);
    session.last.catch(drop);
    client.on('error', drop);
    client.on('notification', ({ payload = '' }) => {
      const [sender, ...topic] = payload.split(' ');
      if (sender !== this.#name) this.onNews(topic.join(' '));
    });
    return (this.#session = session);
  }

  async #drop(session: Session): Promise<void> {
    if (this.#session !== session) return;
    this.#session = undefined;
    await session.client.end().catch(() => {});
  }
}
