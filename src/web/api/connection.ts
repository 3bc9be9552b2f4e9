import type { TadaDocumentNode } from 'gql.tada';
import { print } from 'graphql';
import { type Client, CloseCode, createClient } from 'graphql-ws';
import { Cell } from './cell';

const PING_MS = 10_000;
/** Long enough for a ping that waits behind a large upload. */
const PONG_MS = 30_000;
const RETRY_MS = 1000;

interface ServerError {
  readonly message: string;
  readonly extensions?: { readonly code?: unknown; readonly revision?: number };
}

/** The server's no. Its message is fit to show. */
export class Refusal extends Error {
  readonly code: string;
  /** The revision that stands in the way of a stale edit or an undo. */
  readonly obstacle?: number;

  constructor({ message, extensions }: ServerError) {
    super(message);
    this.code = typeof extensions?.code === 'string' ? extensions.code : 'UNKNOWN';
    this.obstacle = extensions?.revision;
  }
}

/** Whether the same request may well succeed in a moment. */
export function isPassing(error: unknown): boolean {
  return !(error instanceof Refusal) || error.code === 'UNAVAILABLE' || error.code === 'RATE_LIMITED';
}

export const pause = () => new Promise((resolve) => setTimeout(resolve, RETRY_MS));

export const endpoint = () => new URL('graphql', location.href).href;

const isRejection = (event: unknown) => (event as { code?: CloseCode } | undefined)?.code === CloseCode.Forbidden;

function errorOf(cause: unknown): Error {
  if (Array.isArray(cause)) return new Refusal(cause[0] as ServerError);
  if (!isRejection(cause)) return new Error('The connection to the server was lost.');
  return new Refusal({ message: 'Your sign-in is no longer valid.', extensions: { code: 'UNAUTHENTICATED' } });
}

/**
 * One WebSocket for every operation. It reconnects for as long as it takes, and then sends again whatever was not
 * answered: a mutation must therefore carry an idempotency key, or be harmless to repeat.
 */
export class Connection {
  readonly state = new Cell<'connecting' | 'online' | 'offline' | 'rejected'>('connecting');
  /** Counts the sockets so far. */
  #generation = 0;
  readonly #client: Client;

  constructor(token: string) {
    let silence: number | undefined;
    this.#client = createClient({
      url: endpoint().replace(/^http/, 'ws'),
      connectionParams: { authorization: `Bearer ${token}` },
      lazyCloseTimeout: 60_000,
      keepAlive: PING_MS,
      retryAttempts: Infinity,
      shouldRetry: (event) => !isRejection(event),
      retryWait: (tries) =>
        new Promise((resolve) => setTimeout(resolve, Math.min(2000, 200 * 2 ** tries) * (0.5 + Math.random()))),
      on: {
        connected: () => {
          this.#generation++;
          this.state.set('online');
        },
        closed: (event) => {
          clearTimeout(silence);
          const idle = (event as CloseEvent).code === 1000;
          this.state.set(isRejection(event) ? 'rejected' : idle ? 'connecting' : 'offline');
        },
        ping: (received) => {
          if (!received) silence = setTimeout(() => this.#client.terminate(), PONG_MS);
        },
        pong: () => clearTimeout(silence),
      },
    });
  }

  request<Data, Variables>(document: TadaDocumentNode<Data, Variables>, variables: NoInfer<Variables>): Promise<Data> {
    return new Promise((resolve, reject) => this.#send(document, variables, resolve, reject));
  }

  /** `first` is true whenever the subscription has begun anew. `fail` is called only if it has ended for good. */
  follow<Data, Variables>(
    document: TadaDocumentNode<Data, Variables>,
    variables: NoInfer<Variables>,
    next: (data: Data, first: boolean) => void,
    fail: (error: Error) => void,
  ): () => void {
    let stopped = false;
    let stop = () => {};
    const begin = () => {
      if (stopped) return;
      let generation = 0;
      let ended = false;
      const deliver = (data: Data) => {
        if (!ended && !stopped) next(data, generation !== this.#generation);
        generation = this.#generation;
      };
      stop = this.#send(document, variables, deliver, (error) => {
        if (ended || stopped) return;
        ended = true;
        stop();
        if (isPassing(error)) void pause().then(begin);
        else fail(error);
      });
    };
    begin();
    return () => {
      stopped = true;
      stop();
    };
  }

  #send<Data, Variables>(
    document: TadaDocumentNode<Data, Variables>,
    variables: Variables,
    next: (data: Data) => void,
    end: (error: Error) => void,
  ): () => void {
    return this.#client.subscribe<Data>(
      { query: print(document), variables: variables as Record<string, unknown> },
      {
        next: ({ data, errors }) => (errors ? end(errorOf(errors)) : next(data as Data)),
        error: (cause) => end(errorOf(cause)),
        complete: () => end(errorOf(undefined)),
      },
    );
  }
}

/** For the one operation that needs no token: a socket is not opened without one. */
export async function post<Data, Variables>(
  document: TadaDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
  token: string | null,
): Promise<Data> {
  const response = await fetch(endpoint(), {
    method: 'POST',
    headers: { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) },
    body: JSON.stringify({ query: print(document), variables }),
  });
  const { data, errors } = (await response.json()) as { data: Data; errors?: ServerError[] };
  if (errors) throw errorOf(errors);
  return data;
}

/** `crypto.randomUUID` is missing from a page that is served over plain HTTP. */
export function randomId(bytes = 16): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(bytes)), (byte) => byte.toString(16).padStart(2, '0')).join(
    '',
  );
}
