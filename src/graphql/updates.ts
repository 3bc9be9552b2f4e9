import type { Feed } from '../service/index.js';

/** What a subscription's feed gives for each message. */
export interface Update {
  /** An object that every reader of this update gets, if the answer follows from it alone. */
  readonly subject?: object;
  /** Set during execution by a field whose value differs from reader to reader. */
  readonly personal?: boolean;
}

/** Unlike a generator's, this feed's `return` takes effect while `next` is waiting. */
export function mapFeed<From, To>(feed: Feed<From>, map: (value: From) => To | Promise<To>): Feed<To> {
  return {
    async next() {
      const step = await feed.next();
      return step.done ? { done: true, value: undefined } : { done: false, value: await map(step.value) };
    },
    async return() {
      await feed.return();
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
