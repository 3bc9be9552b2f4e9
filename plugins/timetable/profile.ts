/**
 * The load that is certain on a resource. A task whose latest start is before its earliest end runs between the two
 * wherever it is placed: that is its core.
 */
export class Profile {
  // By task; the caller fills them in before `build`.
  readonly coreStart: Int32Array;
  readonly coreEnd: Int32Array;

  // The stretches of constant load that are too high for some task, in order. Each lies wholly in or out of any core.
  count = 0;
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly load: Int32Array;
  /** The highest of their loads. */
  peak = 0;

  // The tasks in order of each end of their cores. Bounds move little between calls, so these stay nearly sorted.
  private readonly byStart: Int32Array;
  private readonly byEnd: Int32Array;

  constructor(
    private readonly demand: Int32Array,
    private readonly capacity: number,
    /** The highest load that still leaves room for every task. */
    private readonly harmless: number,
  ) {
    const size = demand.length;
    const memory = new Int32Array(10 * size);
    this.coreStart = memory.subarray(0, size);
    this.coreEnd = memory.subarray(size, 2 * size);
    this.byStart = memory.subarray(2 * size, 3 * size);
    this.byEnd = memory.subarray(3 * size, 4 * size);
    this.start = memory.subarray(4 * size, 6 * size);
    this.end = memory.subarray(6 * size, 8 * size);
    this.load = memory.subarray(8 * size);
    for (let task = 0; task < size; task++) this.byStart[task] = this.byEnd[task] = task;
  }

  /** False if the load is ever above the capacity; the last stretch is then the first such one. */
  build(): boolean {
    const { coreStart, coreEnd, byStart, byEnd, demand } = this;
    const size = demand.length;
    resort(byStart, coreStart);
    resort(byEnd, coreEnd);
    this.count = this.peak = 0;
    let load = 0;
    let since = 0;
    for (let opened = 0, closed = 0; closed < size;) {
      const opens = opened < size && coreStart[byStart[opened]] < coreEnd[byEnd[closed]];
      const task = opens ? byStart[opened++] : byEnd[closed++];
      if (coreStart[task] >= coreEnd[task]) continue;
      const time = opens ? coreStart[task] : coreEnd[task];
      if (load > this.harmless && time > since) {
        this.start[this.count] = since;
        this.end[this.count] = time;
        if (load > this.capacity) {
          this.count++;
          return false;
        }
        this.load[this.count++] = load;
        if (load > this.peak) this.peak = load;
      }
      since = time;
      load += opens ? demand[task] : -demand[task];
    }
    return true;
  }

  /** The first stretch that ends after a time, or `count`. */
  firstEndingAfter(time: number): number {
    const { end } = this;
    let low = 0;
    for (let high = this.count; low < high;) {
      const middle = (low + high) >> 1;
      if (end[middle] > time) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

/** Insertion sort, which hands over to the general one if the order turns out to be far off. */
function resort(order: Int32Array, key: Int32Array): void {
  let allowance = 40 * order.length;
  for (let sorted = 1; sorted < order.length; sorted++) {
    const task = order[sorted];
    const value = key[task];
    if (key[order[sorted - 1]] <= value) continue;
    let at = sorted;
    for (; at > 0 && key[order[at - 1]] > value; at--) order[at] = order[at - 1];
    order[at] = task;
    allowance -= sorted - at;
    if (allowance < 0) return sortAfresh(order, key);
  }
}

function sortAfresh(order: Int32Array, key: Int32Array): void {
  order.sort((a, b) => key[a] - key[b]);
}
