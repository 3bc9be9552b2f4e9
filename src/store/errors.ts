import type { Tables } from './store.js';

/** GONE: a row that the statement needs is not there. DUPLICATE: one that it adds is. */
type StoreErrorKind = 'FULL' | 'UNREACHABLE' | 'GONE' | 'DUPLICATE';

const MESSAGES: Record<StoreErrorKind, string> = {
  FULL: 'the database could not be written; its disk may be full',
  UNREACHABLE: 'the database did not answer',
  GONE: 'it does not exist, or was deleted meanwhile',
  DUPLICATE: 'it exists already',
};

export class StoreError extends Error {
  override readonly name = 'StoreError';

  constructor(
    readonly kind: StoreErrorKind,
    options?: ErrorOptions,
  ) {
    super(MESSAGES[kind], options);
  }
}

/** Sorts what Prisma and the drivers throw. A malformed query is our own fault, and stays as it is. */
function translate(error: unknown): unknown {
  if (!(error instanceof Error) || error.name === 'PrismaClientValidationError') return error;
  const { code, meta } = error as { code?: unknown; meta?: { driverAdapterError?: Error } };
  const driver = (meta?.driverAdapterError ?? error).cause as { originalCode?: string } | undefined;
  const codes = `${String(code)} ${driver?.originalCode}`;
  // 22021 is PostgreSQL's answer to a NUL in an id that is looked up.
  if (/P2003|P2025|22021/.test(codes)) return new StoreError('GONE', { cause: error });
  if (/P2002/.test(codes)) return new StoreError('DUPLICATE', { cause: error });
  const full = /SQLITE_FULL|SQLITE_IOERR|53100/.test(codes);
  return new StoreError(full ? 'FULL' : 'UNREACHABLE', { cause: error });
}

type Operation = (call: { args: unknown; query: (args: unknown) => Promise<unknown> }) => Promise<unknown>;

/** A client extension that turns each failed statement into a `StoreError`. */
export const translateErrors: { query: { $allOperations: Operation } } = {
  query: {
    $allOperations: ({ args, query }) =>
      query(args).catch((error: unknown) => {
        throw translate(error);
      }),
  },
};

/** Runs a transaction. What the work throws comes out as it is; a failure to begin or commit is a `StoreError`. */
export async function transact<T>(
  begin: (work: (tables: Tables) => Promise<T>) => Promise<T>,
  work: (tables: Tables) => Promise<T>,
): Promise<T> {
  let thrown: { error: unknown } | undefined;
  try {
    return await begin((tables) =>
      work(tables).catch((error: unknown) => {
        thrown = { error };
        throw error;
      }),
    );
  } catch (error) {
    throw thrown ? thrown.error : translate(error);
  }
}
