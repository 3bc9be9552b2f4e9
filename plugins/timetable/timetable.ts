import type { Explanation, Propagator, ResourceModel, Solver, Variable } from 'slackline/plugin';
import { Profile } from './profile.js';

// What a lazy reason is for. It also holds a task, and the start and end of a stretch of the profile.
const OVERLOAD = 0;
const EARLIEST_START = 1;
const LATEST_START = 2;

const BOTH = EARLIEST_START | LATEST_START;
const NO_TASK = -1;
const END_OF_TIME = 2 ** 31 - 1;

/** The paper's section 4.2.1. A task passes a whole stretch in one step, however long that is. */
export class Timetable implements Propagator {
  // By task, largest demand first, so that explanations name few of them.
  private readonly start: Variable[] = [];
  private readonly duration: number[] = [];
  private readonly demand: number[] = [];
  private readonly capacity: number;

  // What the last call saw. It is compared with the bounds before it is used, so backtracking need not restore it.
  private readonly profile: Profile;
  /** By task: which of its bounds have yet to be compared with the profile. */
  private readonly unchecked: number[] = [];
  /** Covers every core that has changed since all tasks were last checked. */
  private changedFrom = END_OF_TIME;
  private changedTo = 0;

  constructor(
    resource: ResourceModel,
    private readonly solver: Solver,
  ) {
    for (const { start, duration, demand } of resource.tasks.toSorted((a, b) => b.demand - a.demand)) {
      this.start.push(start);
      this.duration.push(duration | 0);
      this.demand.push(demand | 0);
      this.unchecked.push(BOTH);
      solver.watch(start);
    }
    this.capacity = resource.capacity;
    this.profile = new Profile(this.demand, this.capacity, this.capacity - (this.demand[0] ?? 0));
  }

  propagate(): boolean {
    const { solver, profile, duration, unchecked } = this;
    const { coreStart, coreEnd } = profile;
    this.readBounds();
    if (!profile.build()) {
      const last = profile.count - 1;
      return solver.fail(solver.lazy(OVERLOAD, NO_TASK, profile.start[last], profile.end[last]));
    }
    const { demand, changedFrom, changedTo } = this;
    const room = this.capacity - profile.peak;
    for (let task = 0; task < demand.length && demand[task] > room; task++) {
      const latest = coreStart[task];
      const earliest = coreEnd[task] - duration[task];
      if (earliest === latest) continue;
      let bounds = unchecked[task];
      if (earliest < changedTo && coreEnd[task] > changedFrom) bounds |= EARLIEST_START;
      if (latest < changedTo && latest + duration[task] > changedFrom) bounds |= LATEST_START;
      if (bounds === 0) continue;
      unchecked[task] = 0;
      const fits =
        ((bounds & EARLIEST_START) === 0 || this.raiseEarliestStart(task)) &&
        ((bounds & LATEST_START) === 0 || this.lowerLatestStart(task));
      if (!fits) return false;
    }
    this.changedFrom = END_OF_TIME;
    this.changedTo = 0;
    return true;
  }

  private readBounds(): void {
    const { solver, profile, start, duration, unchecked } = this;
    const { coreStart, coreEnd } = profile;
    for (let task = 0; task < start.length; task++) {
      const latest = solver.max(start[task]);
      const earliestEnd = solver.min(start[task]) + duration[task];
      if (latest === coreStart[task] && earliestEnd === coreEnd[task]) continue;
      if (latest !== coreStart[task]) unchecked[task] |= LATEST_START;
      if (earliestEnd !== coreEnd[task]) unchecked[task] |= EARLIEST_START;
      if (coreStart[task] < coreEnd[task]) unchecked[task] = BOTH;
      profile.setCore(task, latest, earliestEnd);
      if (latest >= earliestEnd) continue;
      if (latest < this.changedFrom) this.changedFrom = latest;
      if (earliestEnd > this.changedTo) this.changedTo = earliestEnd;
    }
  }

  private raiseEarliestStart(task: number): boolean {
    const { solver, profile } = this;
    const duration = this.duration[task];
    let earliest = profile.coreEnd[task] - duration;
    for (let at = profile.firstEndingAfter(earliest); at < profile.count; at++) {
      if (profile.start[at] >= earliest + duration) break;
      if (!this.blocks(at, task)) continue;
      earliest = profile.end[at];
      this.unchecked[task] = BOTH;
      const reason = solver.lazy(EARLIEST_START, task, profile.start[at], earliest);
      if (!solver.setMin(this.start[task], earliest, reason)) return false;
    }
    return true;
  }

  private lowerLatestStart(task: number): boolean {
    const { solver, profile } = this;
    const duration = this.duration[task];
    let latest = profile.coreStart[task];
    let at = profile.firstEndingAfter(latest + duration - 1);
    if (at === profile.count || profile.start[at] >= latest + duration) at--;
    for (; at >= 0 && profile.end[at] > latest; at--) {
      if (!this.blocks(at, task)) continue;
      latest = profile.start[at] - duration;
      this.unchecked[task] = BOTH;
      const reason = solver.lazy(LATEST_START, task, profile.start[at], profile.end[at]);
      if (!solver.setMax(this.start[task], latest, reason)) return false;
    }
    return true;
  }

  /** In a task's own core the profile counts it already, and there is no overload. */
  private blocks(stretch: number, task: number): boolean {
    const { profile } = this;
    if (profile.load[stretch] + this.demand[task] <= this.capacity) return false;
    return profile.start[stretch] < profile.coreStart[task] || profile.end[stretch] > profile.coreEnd[task];
  }

  /** Cites the fewest instants of the stretch that the task cannot avoid: most often just one. */
  explain(why: Explanation, rule: number, task: number, from: number, to: number): void {
    if (rule === OVERLOAD) {
      const middle = from + ((to - from - 1) >> 1);
      return this.explainLoad(why, middle, middle, NO_TASK, this.capacity);
    }
    const start = this.start[task];
    const duration = this.duration[task];
    let first: number;
    let last: number;
    if (rule === EARLIEST_START) {
      last = Math.max(why.value - 1, from);
      first = Math.min(why.min(start) + duration - 1, last);
      why.atLeast(start, first + 1 - duration);
    } else {
      first = Math.min(why.value + duration, to - 1);
      last = Math.max(why.max(start), first);
      why.atMost(start, last);
    }
    this.explainLoad(why, first, last, task, this.capacity - this.demand[task]);
  }

  /** Cites enough other tasks, each running at every instant from `first` to `last`, to use more than `room`. */
  private explainLoad(why: Explanation, first: number, last: number, except: number, room: number): void {
    const { start, duration, demand } = this;
    for (let task = 0; room >= 0 && task < start.length; task++) {
      if (task === except || why.max(start[task]) > first || why.min(start[task]) + duration[task] <= last) continue;
      why.atMost(start[task], first);
      why.atLeast(start[task], last + 1 - duration[task]);
      room -= demand[task];
    }
  }
}
