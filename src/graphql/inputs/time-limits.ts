/** Arguments that give a time in seconds. */
import { Float } from 'type-graphql';
import { InputError } from '../../model/errors.js';
import { optionalArg } from '../fields.js';

const DEFAULT_QUESTION_SECONDS = 2;
const MAX_QUESTION_SECONDS = 30;

export const timeLimitArg = optionalArg(
  'timeLimitSeconds',
  () => Float,
  `The most time to spend, up to ${MAX_QUESTION_SECONDS}. Default: ${DEFAULT_QUESTION_SECONDS}.`,
);

export function questionMs(seconds: number | null | undefined): number {
  return toMs('timeLimitSeconds', seconds ?? DEFAULT_QUESTION_SECONDS, MAX_QUESTION_SECONDS);
}

export function toMs(name: string, seconds: number, most: number): number {
  if (seconds <= 0) throw new InputError('INVALID_INPUT', `${name}: must be above 0`);
  if (seconds > most) throw new InputError('LIMIT_EXCEEDED', `${name}: must be at most ${most}`);
  return seconds * 1000;
}
