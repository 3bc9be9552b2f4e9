import type { Bounds, Fact, Reason, Solver, Variable } from 'slackline/plugin';
import { bestTime, type Change, earliest, latest, type Ledger, notAfter, notBefore } from './changes.js';

/** From `time` until the next step, the level can be no higher than `level`. */
interface Step {
  readonly time: number;
  level: number;
}

/** An activity that takes from the level and gives back later, such as one that ties up cash or borrows a tool. */
interface Loan {
  readonly start: Variable;
  readonly loss: Change;
  readonly gain: Change;
}

/** Keeps a ledger that begins and ends at 0 or more from falling below 0 in between, by delaying losses until they can be afforded. */
export class Shortage {
  readonly #loans: Loan[] = [];

  /** @param id Comes back to `explain` as its first number. */
  constructor(
    private readonly id: number,
    private readonly ledger: Ledger,
    private readonly solver: Solver,
  ) {
    const gains = new Map(ledger.changes.filter(({ amount }) => amount > 0).map((gain) => [gain.start, gain]));
    for (const loss of ledger.changes) {
      const gain = gains.get(loss.start);
      if (loss.start === undefined || loss.amount > 0 || !gain || gain.offset < loss.offset) continue;
      this.#loans.push({ start: loss.start, loss, gain });
    }
  }

  propagate(): boolean {
    const { solver, ledger } = this;
    const steps = this.#bestProfile();
    const lowest = steps.reduce((a, b) => (b.level < a.level ? b : a));
    if (lowest.level < 0) return solver.fail(solver.lazy(this.id, lowest.time, -1));

    // The profile stays valid while losses are delayed, though their own gains then come later than it supposes.
    for (const [index, change] of ledger.changes.entries()) {
      if (change.start === undefined || lowest.level + change.amount >= 0) continue;
      const time = lastShortage(steps, -change.amount, earliest(change, solver), latest(change, solver));
      if (time === undefined) continue;
      if (!this.#delay(change.start, change, time + 1, solver.lazy(this.id, time, index))) return false;
      if (this.#loans.some(({ loss }) => loss === change) && !this.#delayLoans(time + 1)) return false;
    }
    return true;
  }

  /** Why the level at `time` is negative, or would be if the change at `index` had happened by then. */
  explain(bounds: Bounds, time: number, index: number): Fact[] {
    const need = index < 0 ? 0 : -this.ledger.changes[index].amount;
    return this.#whyBelow(need, bounds, time, time + 1, this.ledger.changes);
  }

  #bestProfile(): Step[] {
    const timed = this.ledger.changes.map((change) => ({ time: bestTime(change, this.solver), level: change.amount }));
    const steps: Step[] = [{ time: -Infinity, level: this.ledger.initial }];
    for (const { time, level: amount } of timed.sort((a, b) => a.time - b.time)) {
      const last = steps[steps.length - 1];
      if (last.time === time) last.level += amount;
      else steps.push({ time, level: last.level + amount });
    }
    return steps;
  }

  /**
   * Loans that cannot be afforded at `from` would wait for their own and each other's returns, and so creep through
   * the horizon one duration at a time. But the first of them to start has none of those returns, so they all wait for
   * a gain from elsewhere.
   */
  #delayLoans(from: number): boolean {
    const { solver, ledger } = this;
    const level = levelAt(ledger.initial, ledger.changes, solver, from);
    const blocked = this.#loans.filter(
      ({ loss }) => level + loss.amount < 0 && earliest(loss, solver) >= from && latest(loss, solver) > from,
    );
    if (blocked.length === 0) return true;

    const starts = new Set<Variable | undefined>(blocked.map(({ start }) => start));
    const others = ledger.changes.filter(({ start }) => !starts.has(start));
    const until = others.reduce((first, change) => {
      const time = earliest(change, solver);
      return change.amount > 0 && time > from ? Math.min(first, time) : first;
    }, Infinity);
    const need = blocked.reduce((least, { loss }) => Math.min(least, -loss.amount), Infinity);
    const reason = [
      ...blocked.map(({ start, loss }) => notBefore(start, loss, from)),
      ...this.#whyBelow(need, solver, from, until, others),
    ];
    if (until === Infinity) return solver.fail(reason);
    return blocked.every(({ start, loss }) => this.#delay(start, loss, until, reason));
  }

  /** Why these changes leave less than `need` throughout [from, until): losses are past, and gains are yet to come. */
  #whyBelow(need: number, bounds: Bounds, from: number, until: number, changes: readonly Change[]): Fact[] {
    let slack = need - 1 - levelAt(this.ledger.initial, changes, bounds, from);
    const facts: Fact[] = [];
    for (const change of changes) {
      const { start, amount } = change;
      const isGain = amount > 0;
      if (start === undefined || isGain === bestTime(change, bounds) <= from) continue;
      if (Math.abs(amount) <= slack) slack -= Math.abs(amount);
      else facts.push(isGain ? notBefore(start, change, until) : notAfter(start, change, from));
    }
    return facts;
  }

  #delay(start: Variable, change: Change, time: number, reason: Reason): boolean {
    const { bound, value } = notBefore(start, change, time);
    return bound === 'min' ? this.solver.setMin(start, value, reason) : this.solver.setMax(start, value, reason);
  }
}

function levelAt(initial: number, changes: readonly Change[], bounds: Bounds, time: number): number {
  return changes.reduce((level, change) => (bestTime(change, bounds) <= time ? level + change.amount : level), initial);
}

/** The last time in [from, until) at which the level is below `need`. */
function lastShortage(steps: readonly Step[], need: number, from: number, until: number): number | undefined {
  if (from === until) return undefined;
  for (let next = steps.length - 1; next > 0 && steps[next].time > from; next--) {
    const { time, level } = steps[next - 1];
    if (time < until && level < need) return Math.min(steps[next].time, until) - 1;
  }
  return undefined;
}
