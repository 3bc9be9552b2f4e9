import { atLeast, atMost, type Fact, type Solver } from 'slackline/plugin';
import type { Job, Machine } from './machine.js';

/** Finds the pairs of jobs that have only one possible order, and keeps each such pair apart by its setup. */
export class Sequence {
  /** By job: no job that follows it need start later than this after its start, whatever is between them. */
  readonly #reach: readonly number[];
  readonly #hasDetours: boolean;
  // Kept between calls only because a list that is nearly in order sorts fast.
  readonly #byLatest: Job[];
  readonly #byEarliest: Job[];

  constructor(
    private readonly machine: Machine,
    private readonly solver: Solver,
  ) {
    const { jobs, direct, least } = machine;
    this.#reach = jobs.map(({ duration, family }) => duration + Math.max(...least[family]));
    this.#hasDetours = direct.some((row, from) => row.some((time, to) => time > least[from][to]));
    this.#byLatest = [...jobs];
    this.#byEarliest = [...jobs];
  }

  propagate(): boolean {
    return this.#delayFollowers() && this.#hurryLeaders() && (!this.#hasDetours || this.#separateNeighbours());
  }

  /** Only a job whose latest start is early enough can be sure to come first, and only one that reaches far matters. */
  #delayFollowers(): boolean {
    const { solver } = this;
    const sorted = this.#byLatest.sort((a, b) => solver.max(a.start) - solver.max(b.start));
    const latest = sorted.map(({ start }) => solver.max(start));
    let most = 0;
    const reached = sorted.map(({ start, index }) => (most = Math.max(most, solver.min(start) + this.#reach[index])));

    for (const b of sorted) {
      const candidates = countBelow(latest, solver.min(b.start) + this.#reach[b.index]);
      for (let at = candidates - 1; at >= 0 && reached[at] > solver.min(b.start); at--) {
        const a = sorted[at];
        if (!this.#precedes(a, b) || solver.min(a.start) + this.#distance(a, b) <= solver.min(b.start)) continue;
        if (!this.#delay(a, b, this.#distance(a, b), this.#whyPrecedes(a, b))) return false;
      }
    }
    return true;
  }

  /** The mirror image of `#delayFollowers`. */
  #hurryLeaders(): boolean {
    const { solver } = this;
    const reachOf = ({ start, index }: Job): number => solver.min(start) + this.#reach[index];
    const sorted = this.#byEarliest.sort((a, b) => reachOf(b) - reachOf(a));
    const negatedReaches = sorted.map((job) => -reachOf(job));
    let least = Infinity;
    const due = sorted.map(({ start }) => (least = Math.min(least, solver.max(start))));

    for (const a of sorted) {
      const candidates = countBelow(negatedReaches, -solver.max(a.start));
      for (let at = candidates - 1; at >= 0 && due[at] < solver.max(a.start) + this.#reach[a.index]; at--) {
        const b = sorted[at];
        if (!this.#precedes(a, b) || solver.max(b.start) - this.#distance(a, b) >= solver.max(a.start)) continue;
        if (!this.#hurry(a, b, this.#distance(a, b), this.#whyPrecedes(a, b))) return false;
      }
    }
    return true;
  }

  /** Two jobs with nothing between them need their whole setup. Such jobs are neighbours by earliest start. */
  #separateNeighbours(): boolean {
    const { solver, machine } = this;
    const sorted = machine.jobs.toSorted((a, b) => solver.min(a.start) - solver.min(b.start));
    for (let place = 1; place < sorted.length; place++) {
      const a = sorted[place - 1];
      const b = sorted[place];
      const distance = a.duration + machine.direct[a.family][b.family];
      const gap = Math.min(solver.min(b.start) - solver.min(a.start), solver.max(b.start) - solver.max(a.start));
      if (gap >= distance || !this.#precedes(a, b)) continue;
      const before = sorted.slice(0, place - 1);
      const after = sorted.slice(place + 1);
      if (!after.every((job) => this.#precedes(b, job)) || !before.every((job) => this.#precedes(job, a))) continue;
      const because = [
        ...before.flatMap((job) => this.#whyPrecedes(job, a)),
        ...this.#whyPrecedes(a, b),
        ...after.flatMap((job) => this.#whyPrecedes(b, job)),
      ];
      if (!this.#delay(a, b, distance, because) || !this.#hurry(a, b, distance, because)) return false;
    }
    return true;
  }

  #delay(a: Job, b: Job, distance: number, because: readonly Fact[]): boolean {
    const earliest = this.solver.min(a.start);
    return this.solver.setMin(b.start, earliest + distance, [...because, atLeast(a.start, earliest)]);
  }

  #hurry(a: Job, b: Job, distance: number, because: readonly Fact[]): boolean {
    const latest = this.solver.max(b.start);
    return this.solver.setMax(a.start, latest - distance, [...because, atMost(b.start, latest)]);
  }

  /** The least time from the start of `a` to the start of `b`, if `a` is first. */
  #distance(a: Job, b: Job): number {
    return a.duration + this.machine.least[a.family][b.family];
  }

  /** Whether it is too late for `b` to go first. */
  #precedes(a: Job, b: Job): boolean {
    return a !== b && this.solver.min(b.start) + this.#distance(b, a) > this.solver.max(a.start);
  }

  #whyPrecedes(a: Job, b: Job): Fact[] {
    const latest = this.solver.max(a.start);
    return [atMost(a.start, latest), atLeast(b.start, latest - this.#distance(b, a) + 1)];
  }
}

function countBelow(ascending: readonly number[], limit: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >> 1;
    if (ascending[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
