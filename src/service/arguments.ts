/** Checks of the arguments that are not plans or events. Each names its field when it refuses. */
import { InputError } from '../model/errors.js';

const MAX_NAME = 200;
const MAX_NOTE = 10_000;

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
