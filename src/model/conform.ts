/** Checks a value against a schema, and says in users' words what is wrong with it. */
import { z } from 'zod';
import { PlacedError, quote } from './errors.js';

export function expected(what: string, input: unknown): string {
  if (input === undefined) return `is missing: give ${what}`;
  const found =
    typeof input === 'string'
      ? quote(input)
      : Array.isArray(input)
        ? 'a list'
        : isRecord(input)
          ? 'an object'
          : `${input as number}`;
  return `must be ${what}, not ${found}`;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  array: 'a list',
  object: 'an object',
  record: 'an object',
  boolean: 'true or false',
};

function explain(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      return expected(TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`, issue.input);
    case 'invalid_value':
      return expected(`one of ${issue.values.join(', ')}`, issue.input);
    case 'unrecognized_keys':
      return `has no field ${quote(issue.keys[0])}: check its spelling, or remove it`;
    case 'invalid_union': {
      if (!(issue.inst instanceof z.ZodDiscriminatedUnion) || !isRecord(issue.input)) return undefined;
      const field = issue.inst.def.discriminator;
      return expected(`one of ${[...issue.inst._zod.propValues[field]].join(', ')}`, issue.input[field]);
    }
    default:
      return undefined;
  }
}

/** A checked copy of the value, as JSON would hold it: with no field set to undefined or to -0. */
export function conform<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value, { error: explain, reportInput: true });
  if (!error) return dropUndefined(data);
  // A misspelt field is also a missing one, and the spelling is the cause.
  const [first] = error.issues;
  const parent = first.path.slice(0, -1).join();
  const issue = error.issues.find(({ code, path }) => code === 'unrecognized_keys' && path.join() === parent) ?? first;
  const tooLarge =
    issue.code === 'custom' && typeof issue.input === 'number' && Math.abs(issue.input) > Number(issue.params?.max);
  throw new PlacedError(
    tooLarge ? 'LIMIT_EXCEEDED' : 'INVALID_INPUT',
    issue.path as (string | number)[],
    issue.message,
  );
}

function dropUndefined<T>(value: T): T {
  if (Array.isArray(value)) value.forEach(dropUndefined);
  else if (isRecord(value)) {
    for (const key of Object.keys(value)) {
      if (value[key] === undefined) delete value[key];
      else if (Object.is(value[key], -0)) (value as Record<string, unknown>)[key] = 0;
      else dropUndefined(value[key]);
    }
  }
  return value;
}
