/** Checks of the arguments that are not plans or events. Each names its field when it refuses. */
import { InputError } from '../model/errors.js';
import type { Page, PageRequest } from './interface/paging.js';

const MAX_NAME = 200;
const MAX_NOTE = 10_000;
const MAX_PAGE = 200;

function text(field: string, value: string, max: number): string {
  if (value.length > max) {
    throw new InputError('LIMIT_EXCEEDED', `${field} has ${value.length} characters, and the limit is ${max}`);
  }
  if (/[\0\p{Surrogate}]/u.test(value)) {
    throw new InputError('INVALID_INPUT', `${field} has a NUL or half of a surrogate pair; remove it`);
  }
  return value;
}

export function checkName(field: string, value: string): string {
  if (value.trim() === '') throw new InputError('INVALID_INPUT', `${field} must not be empty`);
  return text(field, value.trim(), MAX_NAME);
}

export function checkNote(note: string | undefined): string | undefined {
  return note ? text('note', note, MAX_NOTE) : undefined;
}

export function checkWhole(field: string, value: number, min: number, max: number): number {
  if (Number.isInteger(value) && value >= min && value <= max) return value;
  throw new InputError('INVALID_INPUT', `${field} must be a whole number from ${min} to ${max}, not ${value}`);
}

export function checkFuture(field: string, date: Date): Date {
  if (date.getTime() > Date.now() && date.getUTCFullYear() <= 9999) return date;
  throw new InputError('INVALID_INPUT', `${field} must be a time in the future`);
}

/** The value as it will be read back from the database, so that memory and a replay never differ. */
export function asStored<T>(value: T): T {
  try {
    return value === undefined ? value : (JSON.parse(JSON.stringify(value)) as T);
  } catch (error) {
    throw error instanceof RangeError ? new InputError('LIMIT_EXCEEDED', 'the input is nested too deeply') : error;
  }
}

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
