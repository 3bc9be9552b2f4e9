import { grown, NO_INTEGERS, NO_REALS } from './growth.js';
import type { Literals } from './literals.js';
import type { Trail } from './trail.js';

const DECAY = 0.95;

/** Where an atom is when it is not in the heap. A place in the heap is stored as 1 more than its index. */
const UNSEEN = 0;
const PARKED = -1;

/** Ranks atoms by their part in recent conflicts. */
export class Activity {
  private score = NO_REALS;
  private place = NO_INTEGERS;
  private heap = NO_INTEGERS;
  private size = 0;
  private increment = 1;
  /** (atom, level) for those that were found decided at that level; they return when it is left. */
  private readonly parked: number[] = [];

  constructor(
    private readonly trail: Trail,
    private readonly literals: Literals,
  ) {}

  bump(atom: number): void {
    if (atom >= this.score.length) {
      this.score = grown(this.score, atom + 1);
      this.place = grown(this.place, atom + 1);
      this.heap = grown(this.heap, atom + 1);
    }
    this.score[atom] += this.increment;
    const place = this.place[atom];
    if (place === UNSEEN) this.siftUp(atom, this.size++);
    else if (place !== PARKED) this.siftUp(atom, place - 1);
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < 1e100) return;
    for (let atom = 0; atom < this.score.length; atom++) this.score[atom] *= 1e-100;
    this.increment *= 1e-100;
  }

  /** The most active atom that is neither true nor false, or 0. */
  mostActive(): number {
    const { bounds, level } = this.trail;
    const { facts } = this.literals;
    while (this.size > 0) {
      const atom = this.heap[0];
      const variable = facts[4 * atom];
      const value = facts[4 * atom + 1];
      if (bounds[variable] < value && bounds[variable ^ 1] + value <= 0) return atom;
      this.removeAt(0);
      this.place[atom] = PARKED;
      this.parked.push(atom, level);
    }
    return 0;
  }

  /** Takes back the atoms parked above a level; −1 takes back all. */
  restore(level: number): void {
    const { parked } = this;
    while (parked.length > 0 && parked[parked.length - 1] > level) {
      parked.pop();
      this.siftUp(parked.pop()!, this.size++);
    }
  }

  /** The atom must not be parked. */
  forget(atom: number): void {
    if (atom >= this.score.length) return;
    if (this.place[atom] !== UNSEEN) this.removeAt(this.place[atom] - 1);
    this.place[atom] = UNSEEN;
    this.score[atom] = 0;
  }

  private removeAt(index: number): void {
    const last = this.heap[--this.size];
    if (index === this.size) return;
    const { heap, score, place, size } = this;
    for (let child = 2 * index + 1; child < size; child = 2 * index + 1) {
      if (child + 1 < size && score[heap[child + 1]] > score[heap[child]]) child++;
      if (score[heap[child]] <= score[last]) break;
      heap[index] = heap[child];
      place[heap[index]] = index + 1;
      index = child;
    }
    this.siftUp(last, index);
  }

  private siftUp(atom: number, index: number): void {
    const { heap, score, place } = this;
    while (index > 0 && score[heap[(index - 1) >> 1]] < score[atom]) {
      heap[index] = heap[(index - 1) >> 1];
      place[heap[index]] = index + 1;
      index = (index - 1) >> 1;
    }
    heap[index] = atom;
    place[atom] = index + 1;
  }
}
