import { InputError } from '../model/errors.js';
import { checkWhole } from './arguments.js';
import type { Page, PageRequest } from './interface/paging.js';

const MAX_PAGE = 200;

/** Pages by key. `fetch` gets up to `take` rows after the key that matches `shape`, which `keyOf` once gave. */
export async function paginate<T>(
  { first = 50, after }: PageRequest,
  shape: RegExp,
  keyOf: (item: T) => string,
  fetch: (take: number, key: string | undefined) => Promise<T[]>,
): Promise<Page<T>> {
  const key = after === undefined ? undefined : Buffer.from(after, 'base64url').toString();
  if (key !== undefined && !shape.test(key)) {
    throw new InputError('INVALID_INPUT', 'after is not a cursor of this list; use the endCursor of the page before');
  }
  const rows = await fetch(checkWhole('first', first, 1, MAX_PAGE) + 1, key);
  const items = rows.slice(0, first);
  const last = items.at(-1);
  const endCursor = last === undefined ? undefined : Buffer.from(keyOf(last)).toString('base64url');
  return { items, endCursor, hasNextPage: rows.length > first };
}
