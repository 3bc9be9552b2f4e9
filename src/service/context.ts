import type { Logger } from 'pino';
import type { Registry } from '../plugin/registry.js';
import { StoreError } from '../store/errors.js';
import type { Peers, Store } from '../store/store.js';
import { ServiceError } from './errors.js';
import type { ServiceOptions } from './interface/service.js';
import type { Solvers } from './workers/solvers.js';

/** What every part of the service works with. */
export interface Context extends Pick<ServiceOptions, 'onRevision' | 'onSchedule'> {
  readonly store: Pick<Store, 'read' | 'write'>;
  readonly peers: Peers;
  readonly solvers: Solvers;
  /** Replaced when plugins are loaded. */
  registry: Registry;
  readonly maxSolveMs: number;
  readonly logger?: Logger;
}

/** The store, with its failures put in words for users. */
export function withServiceErrors(store: Store, logger?: Logger): Context['store'] {
  const explain = (advice: string) => (error: unknown) => {
    if (!(error instanceof StoreError) || error.kind === 'DUPLICATE') throw error;
    if (error.kind === 'GONE') throw new ServiceError('NOT_FOUND', `not found: ${error.message}`, { cause: error });
    // Prisma's messages can quote a statement's arguments, so only the last line, the driver's, is logged.
    const cause = error.cause instanceof Error ? error.cause.message.trim().split('\n').at(-1) : undefined;
    logger?.warn({ cause }, error.message);
    throw new ServiceError('UNAVAILABLE', `${error.message}; ${advice}`, { cause: error });
  };
  return {
    read: (work) => store.read(work).catch(explain('try again shortly')),
    write: (work) =>
      store.write(work).catch(explain('try again shortly, with the same idempotency key in case this was saved')),
  };
}

/** For work that nobody awaits. A database that is away, or a project that is gone, is seen to by the next poll. */
export function inBackground({ logger }: Context, what: string, work: Promise<unknown>): Promise<void> {
  return work.then(
    () => {},
    (error: unknown) => {
      if (!(error instanceof ServiceError)) logger?.error({ err: error }, `failed to ${what}`);
    },
  );
}

export function isDuplicate(error: unknown): boolean {
  return error instanceof StoreError && error.kind === 'DUPLICATE';
}
