import { Queue } from '../../store/queue.js';
import type { Feed } from '../interface/feeds.js';

/** A feed that holds nothing itself: it asks for the next item only when its reader does. */
export class PullFeed<T> implements Feed<T> {
  readonly #readers = new Queue();
  #ended?: { error?: Error };
  #wake = (): void => {};

  constructor(
    /** Gives undefined if there is nothing yet. It is asked again after `wake`. */
    private readonly pull: () => T | undefined | Promise<T | undefined>,
    private readonly onEnd: () => void,
  ) {}

  wake(): void {
    this.#wake();
  }

  end(error?: Error): void {
    if (this.#ended) return;
    this.#ended = { error };
    this.onEnd();
    this.wake();
  }

  next(): Promise<IteratorResult<T>> {
    return this.#readers.run(async (): Promise<IteratorResult<T>> => {
      while (!this.#ended) {
        // Made before pulling, so that a wake during the pull is not missed.
        const woken = new Promise<void>((resolve) => (this.#wake = resolve));
        try {
          const value = await this.pull();
          if (value === undefined) await woken;
          else if (!this.#ended) return { done: false, value };
        } catch (error) {
          this.end(error as Error);
        }
      }
      const { error } = this.#ended;
      this.#ended = {};
      if (error) throw error;
      return { done: true, value: undefined };
    });
  }

  return(): Promise<IteratorResult<T>> {
    this.end();
    return Promise.resolve({ done: true, value: undefined });
  }

  [Symbol.asyncIterator](): this {
    return this;
  }
}
