import { atLeast, atMost, type Cell, type Fact, type Solver, type Variable } from 'slackline/plugin';
import type { Job, Machine } from './machine.js';

/** Up to this many jobs, each pair has a variable for its order, so that what is learned holds at any dates. */
const MAX_ORDERED_JOBS = 40;

/** Finds the order of each pair of jobs, and keeps the two apart by their setup. */
export class Sequence {
  /** For `a.index < b.index`, `orders[b.index][a.index]` is 1 if `a` comes first and 0 if `b` does. */
  readonly #orders?: readonly (readonly Variable[])[];
  /** The bounds with which each job was last compared with all the others. */
  readonly #compared: readonly { min: Cell; max: Cell }[];
  readonly #hasDetours: boolean;

  constructor(
    private readonly machine: Machine,
    private readonly solver: Solver,
    hasOrders = machine.jobs.length <= MAX_ORDERED_JOBS,
  ) {
    const { jobs, direct, least } = machine;
    if (hasOrders) {
      this.#orders = jobs.map(({ index }) => Array.from({ length: index }, () => solver.newVariable(0, 1)));
      for (const order of this.#orders.flat()) solver.watch(order);
    }
    this.#compared = jobs.map(() => ({ min: solver.newCell(-1), max: solver.newCell(-1) }));
    this.#hasDetours = direct.some((row, from) => row.some((time, to) => time > least[from][to]));
  }

  propagate(): boolean {
    const { jobs } = this.machine;
    for (const a of jobs) {
      const hasMoved = this.#noteMove(a);
      const rivals = this.#orders ? a.index : hasMoved ? jobs.length : 0;
      for (let index = 0; index < rivals; index++) {
        const b = jobs[index];
        if (a !== b && !(this.#order(a, b) && this.#order(b, a))) return false;
      }
    }
    return !this.#hasDetours || this.#separateNeighbours();
  }

  #noteMove({ start, index }: Job): boolean {
    const { min, max } = this.#compared[index];
    if (min.get() === this.solver.min(start) && max.get() === this.solver.max(start)) return false;
    min.set(this.solver.min(start));
    max.set(this.solver.max(start));
    return true;
  }

  /** Draws the consequences if `a` must come before `b`. */
  #order(a: Job, b: Job): boolean {
    const { solver } = this;
    if (this.#orders && !this.#precedes(a, b) && this.#cannotFollow(a, b)) {
      const { variable, bound, value } = orderFact(this.#orders, a, b);
      const reason = this.#whyCannotFollow(a, b);
      if (!(bound === 'min' ? solver.setMin(variable, value, reason) : solver.setMax(variable, value, reason))) {
        return false;
      }
    }
    const distance = this.#distance(a, b);
    if (!this.#precedes(a, b) || this.#areApart(a, b, distance)) return true;
    return this.#separate(a, b, distance, this.#whyPrecedes(a, b));
  }

  /** Two jobs with nothing between them need their whole setup. Such jobs are neighbours by earliest start. */
  #separateNeighbours(): boolean {
    const { jobs, direct } = this.machine;
    const sorted = jobs.toSorted((a, b) => this.solver.min(a.start) - this.solver.min(b.start));
    for (let place = 1; place < sorted.length; place++) {
      const a = sorted[place - 1];
      const b = sorted[place];
      const distance = a.duration + direct[a.family][b.family];
      if (this.#areApart(a, b, distance) || !this.#precedes(a, b)) continue;
      const before = sorted.slice(0, place - 1);
      const after = sorted.slice(place + 1);
      if (!before.every((job) => this.#precedes(job, a)) || !after.every((job) => this.#precedes(b, job))) continue;
      const reason = [
        ...before.flatMap((job) => this.#whyPrecedes(job, a)),
        ...this.#whyPrecedes(a, b),
        ...after.flatMap((job) => this.#whyPrecedes(b, job)),
      ];
      if (!this.#separate(a, b, distance, reason)) return false;
    }
    return true;
  }

  #areApart(a: Job, b: Job, distance: number): boolean {
    const { solver } = this;
    return (
      solver.min(a.start) + distance <= solver.min(b.start) && solver.max(a.start) + distance <= solver.max(b.start)
    );
  }

  #separate(a: Job, b: Job, distance: number, because: readonly Fact[]): boolean {
    const earliest = this.solver.min(a.start);
    const latest = this.solver.max(b.start);
    return (
      this.solver.setMin(b.start, earliest + distance, [...because, atLeast(a.start, earliest)]) &&
      this.solver.setMax(a.start, latest - distance, [...because, atMost(b.start, latest)])
    );
  }

  /** From the start of `a` to the start of `b`, if `a` is first. */
  #distance(a: Job, b: Job): number {
    return a.duration + this.machine.least[a.family][b.family];
  }

  #precedes(a: Job, b: Job): boolean {
    if (!this.#orders) return this.#cannotFollow(a, b);
    return a.index < b.index
      ? this.solver.min(this.#orders[b.index][a.index]) === 1
      : this.solver.max(this.#orders[a.index][b.index]) === 0;
  }

  #whyPrecedes(a: Job, b: Job): Fact[] {
    return this.#orders ? [orderFact(this.#orders, a, b)] : this.#whyCannotFollow(a, b);
  }

  #cannotFollow(a: Job, b: Job): boolean {
    return this.solver.min(b.start) + this.#distance(b, a) > this.solver.max(a.start);
  }

  #whyCannotFollow(a: Job, b: Job): Fact[] {
    const earliest = this.solver.min(b.start);
    return [atLeast(b.start, earliest), atMost(a.start, earliest + this.#distance(b, a) - 1)];
  }
}

function orderFact(orders: readonly (readonly Variable[])[], a: Job, b: Job): Fact {
  return a.index < b.index ? atLeast(orders[b.index][a.index], 1) : atMost(orders[a.index][b.index], 0);
}
