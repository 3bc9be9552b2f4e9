/** How the text of an option becomes its value. Every command loads this file, so it imports nothing heavy. */
import { InvalidArgumentError } from 'commander';
import { MAX_THREADS } from '../model/limits.js';

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

export const threadCount = wholeNumber(1, MAX_THREADS);

/** For an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
