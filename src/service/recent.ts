/** Remembers the last few values that were loaded. Callers who want the same one at once share one load. */
export class Recent<Key, Value> {
  readonly #values = new Map<Key, Promise<Value>>();

  constructor(private readonly capacity: number) {}

  get(key: Key, load: () => Promise<Value>): Promise<Value> {
    const value = this.#values.get(key) ?? load();
    this.#keep(key, value);
    value.catch(() => this.#values.get(key) === value && this.#values.delete(key));
    return value;
  }

  set(key: Key, value: Value): void {
    this.#keep(key, Promise.resolve(value));
  }

  #keep(key: Key, value: Promise<Value>): void {
    this.#values.delete(key);
    this.#values.set(key, value);
    for (const oldest of this.#values.keys()) {
      if (this.#values.size <= this.capacity) break;
      this.#values.delete(oldest);
    }
  }
}
