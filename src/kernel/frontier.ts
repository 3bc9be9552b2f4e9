import { grown, NO_INTEGERS } from './growth.js';
import { NONE, type Trail } from './trail.js';
import { UNBOUNDED } from './variable.js';

/**
 * The entries whose arcs have yet to be followed, the one that moved its bound furthest first.
 *
 * Arcs that held before can pass on no more than their tail gained. So, as in Dijkstra's algorithm, a variable's turn
 * comes when it has all that it will get, and its arcs are followed once.
 */
export class Frontier {
  private heap = NO_INTEGERS;
  private size = 0;
  /** By entry: how far its variable has moved since its arcs were last followed. */
  private gain = NO_INTEGERS;

  constructor(private readonly trail: Trail) {}

  /** Entries must come in the order of the trail. */
  add(entry: number): void {
    const { trail } = this;
    if (entry >= this.gain.length) this.gain = grown(this.gain, entry + 1);
    const { gain } = this;
    const previous = trail.previous[entry];
    const variable = trail.variable[entry];
    if (previous !== NONE && trail.scanned[previous] === 0)
      gain[entry] = gain[previous] + trail.value[entry] - trail.old[entry];
    // The lower bounds keep every arc too, and so can stand in for upper bounds that were not there.
    else if (trail.old[entry] === -UNBOUNDED) gain[entry] = trail.value[entry] + trail.bounds[variable ^ 1];
    else gain[entry] = trail.value[entry] - trail.old[entry];
    if (trail.latest[variable] !== entry) return;

    if (this.size === this.heap.length) this.heap = grown(this.heap, 0);
    const { heap } = this;
    let at = this.size++;
    for (; at > 0 && gain[heap[(at - 1) >> 1]] < gain[entry]; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = entry;
  }

  /** The next entry that is still its variable's latest, or NONE. */
  take(): number {
    const { heap, gain, trail } = this;
    while (this.size > 0) {
      const entry = heap[0];
      const size = --this.size;
      const last = heap[size];
      let at = 0;
      for (let child = 1; child < size; child = 2 * at + 1) {
        if (child + 1 < size && gain[heap[child + 1]] > gain[heap[child]]) child++;
        if (gain[heap[child]] <= gain[last]) break;
        heap[at] = heap[child];
        at = child;
      }
      heap[at] = last;
      if (trail.latest[trail.variable[entry]] === entry) return entry;
    }
    return NONE;
  }

  clear(): void {
    this.size = 0;
  }
}
