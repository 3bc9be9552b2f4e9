/** From GraphQL's inputs, where anything optional may be null, to the plain JSON that the model parses. */
import { InputError, quote } from '../../model/errors.js';

type Fields = Record<string, unknown>;

/** Drops what is absent, and what is null unless it is `nullable`: there, null has a meaning. */
export function given(input: object, ...nullable: string[]): Fields {
  const kept = ([key, value]: [string, unknown]) => value !== undefined && (value !== null || nullable.includes(key));
  return Object.fromEntries(Object.entries(input).filter(kept));
}

/** Moves each field `xDate` to `dates.x`. Beside `x` it is refused, since one of the two would be ignored. */
export function dated(input: object): Fields {
  const entries = Object.entries(given(input));
  const dates = entries.flatMap(([key, value]) => (key.endsWith('Date') ? [[key.slice(0, -4), value] as const] : []));
  const rest = Object.fromEntries(entries.filter(([key]) => !key.endsWith('Date')));
  const [twice] = dates.find(([key]) => Object.hasOwn(rest, key)) ?? [];
  if (twice) throw new InputError('INVALID_INPUT', `${twice}, ${twice}Date: give the time or the date, not both`);
  return dates.length > 0 ? { ...rest, dates: Object.fromEntries(dates) } : rest;
}

/** GraphQL has no maps, so they come as lists, in which a key might be repeated. */
export function asMap<Item>(
  name: string,
  list: readonly Item[] | null | undefined,
  entry: (item: Item) => [string, unknown],
): Fields | null | undefined {
  if (!list) return list;
  const map = new Map<string, unknown>();
  for (const [key, value] of list.map(entry)) {
    if (map.has(key)) throw new InputError('DUPLICATE_ID', `${name}: ${quote(key)} is listed twice; list it once`);
    map.set(key, value);
  }
  return Object.fromEntries(map);
}
