/**
 * The load that is certain on a resource. A task whose latest start is before its earliest end runs between the two
 * wherever it is placed: that is its core.
 */
export class Profile {
  // By task. There is a core if the first is less than the second.
  readonly coreStart: Int32Array;
  readonly coreEnd: Int32Array;

  // The stretches of constant load that are too high for some task, in order. Each lies wholly in or out of any core.
  count = 0;
  readonly start: Int32Array;
  readonly end: Int32Array;
  readonly load: Int32Array;
  /** The highest of their loads. */
  peak = 0;

  // The tasks with cores, in the order of each end. Bounds move little between builds, so these stay nearly sorted.
  private readonly byStart: Int32Array;
  private readonly byEnd: Int32Array;
  private listed = 0;
  private readonly isListed: Int32Array;
  private isStale = false;

  constructor(
    private readonly demand: readonly number[],
    private readonly capacity: number,
    /** The highest load that still leaves room for every task. */
    private readonly harmless: number,
  ) {
    const size = demand.length;
    const memory = new Int32Array(11 * size);
    this.coreStart = memory.subarray(0, size);
    this.coreEnd = memory.subarray(size, 2 * size);
    this.byStart = memory.subarray(2 * size, 3 * size);
    this.byEnd = memory.subarray(3 * size, 4 * size);
    this.isListed = memory.subarray(4 * size, 5 * size);
    this.start = memory.subarray(5 * size, 7 * size);
    this.end = memory.subarray(7 * size, 9 * size);
    this.load = memory.subarray(9 * size);
  }

  setCore(task: number, start: number, end: number): void {
    this.coreStart[task] = start;
    this.coreEnd[task] = end;
    if (this.isListed[task] === 0) {
      if (start >= end) return;
      this.isListed[task] = 1;
      this.byStart[this.listed] = this.byEnd[this.listed++] = task;
    }
    this.isStale = true;
  }

  /** False if the load is ever above the capacity; the last stretch is then the first such one. */
  build(): boolean {
    if (!this.isStale) return true;
    const { coreStart, coreEnd, byStart, byEnd, demand } = this;
    this.resort(byStart, coreStart);
    const size = (this.listed = this.resort(byEnd, coreEnd));
    this.count = this.peak = 0;
    let load = 0;
    let since = 0;
    for (let opened = 0, closed = 0; closed < size;) {
      const opens = opened < size && coreStart[byStart[opened]] < coreEnd[byEnd[closed]];
      const time = opens ? coreStart[byStart[opened]] : coreEnd[byEnd[closed]];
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
      load += opens ? demand[byStart[opened++]] : -demand[byEnd[closed++]];
    }
    this.isStale = false;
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

  /**
   * Drops the tasks that have lost their cores, and returns how many are left. It sorts them by insertion, unless the
   * order turns out to be far off.
   */
  private resort(order: Int32Array, key: Int32Array): number {
    const { coreStart, coreEnd, listed } = this;
    let allowance = 40 * listed;
    let kept = 0;
    for (let next = 0; next < listed; next++) {
      const task = order[next];
      if (coreStart[task] >= coreEnd[task]) {
        this.isListed[task] = 0;
        continue;
      }
      let at = kept++;
      for (const value = key[task]; at > 0 && key[order[at - 1]] > value && --allowance > 0; at--)
        order[at] = order[at - 1];
      order[at] = task;
    }
    if (allowance <= 0) sortAfresh(order.subarray(0, kept), key);
    return kept;
  }
}

function sortAfresh(order: Int32Array, key: Int32Array): void {
  order.sort((a, b) => key[a] - key[b]);
}
