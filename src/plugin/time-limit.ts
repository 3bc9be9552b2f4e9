import { Script } from 'node:vm';

const KEY = 'slackline.timeLimited';
const caller = new Script(`globalThis[Symbol.for('${KEY}')]()`);

export class TimeLimitError extends Error {}

/** Stops synchronous code that runs too long, even a bare loop. Node can do that only to a script, so one calls it. */
export function withinTime<T>(limitMs: number, run: () => T): T {
  Reflect.set(globalThis, Symbol.for(KEY), run);
  try {
    return caller.runInThisContext({ timeout: limitMs, displayErrors: false }) as T;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    throw new TimeLimitError(`it was stopped after ${limitMs / 1000} s`);
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(KEY));
  }
}

/** For `validate` and `describe`, which run on the server's own thread, where no watchdog could replace them. */
export function briefly<T>(run: () => T): T {
  return withinTime(2_000, run);
}
