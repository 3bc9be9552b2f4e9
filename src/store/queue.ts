/** Runs tasks one at a time, in the order given. */
export class Queue {
  #last: Promise<unknown> = Promise.resolve();
  #size = 0;

  /** The tasks that wait, and the one that runs. */
  get size(): number {
    return this.#size;
  }

  run<T>(task: () => Promise<T>): Promise<T> {
    this.#size++;
    const result = this.#last.then(task).finally(() => this.#size--);
    this.#last = result.then(ignore, ignore);
    return result;
  }
}

function ignore(): void {}
