import { InputError } from '../model/errors.js';
import type { Location, Store } from './store.js';

/** Opens a database, making or migrating its tables unless it is PostgreSQL and `asItIs`. Loads only its own driver. */
export async function openStore(location: Location, { asItIs = false } = {}): Promise<Store> {
  if ('url' in location && !/^postgres(ql)?:\/\//i.test(location.url)) {
    throw new InputError(
      'INVALID_INPUT',
      'the database URL must begin with postgresql://; for the embedded database, give a folder with --data instead',
    );
  }
  try {
    if ('url' in location) return await (await import('./postgres.js')).openPostgres(location.url, asItIs);
    return await (await import('./sqlite.js')).openFolder(location.folder);
  } catch (error) {
    throw new Error(`cannot open ${locationLabel(location)}: ${causeOf(error)}`, { cause: error });
  }
}

/** Names a database without its password. */
export function locationLabel(location: Location): string {
  if ('folder' in location) return `the data folder ${location.folder}`;
  return `the database ${location.url.replace(/\/\/.*@/, '//').replace(/\?.*/, '')}`;
}

export function causeOf(error: unknown): string {
  // A host with several addresses fails with one error for each, and no message of its own.
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}
