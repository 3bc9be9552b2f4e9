import { applyEvents } from '../../model/apply.js';
import type { Plan, Starts } from '../../model/plan.js';
import type { PlanRequest, PlanSolver } from '../plan-solver.js';
import type { Result, Schedule } from '../result.js';
import type { Clock } from '../search/clock.js';
import type { Change, Dial } from './dials.js';

/** One step of a bisection may take this share of its time, so that a hard one leaves room to try larger amounts. */
const SHARE_PER_STEP = 0.35;

/** Changes, and a checked schedule of the plan that they give. */
export interface Remedy {
  readonly changes: readonly Change[];
  readonly schedule: Schedule;
}

/** Tries changes to an infeasible plan. */
export class Trials {
  /** Counts the trials that time cut short. */
  undecided = 0;
  /** The least amount that was last found. The members of one conflict often need the same. */
  private hint: number | undefined;

  constructor(
    readonly plan: Plan,
    private readonly solver: PlanSolver,
    readonly clock: Clock,
    /** The last valid schedule, which is where the search for another begins. */
    readonly previous: Starts | undefined,
  ) {}

  solve(changes: readonly Change[], request: Omit<PlanRequest, 'clock'> = {}): Result {
    const events = changes.map(({ event }) => event);
    const { plan, clock, previous } = this;
    const result = this.solver.solve(applyEvents(plan, events), { clock, previous, withConflict: false, ...request });
    if (result.status === 'UNKNOWN') this.undecided++;
    return result;
  }

  remedy(changes: readonly Change[], near?: Remedy, upTo: PlanRequest['upTo'] = 'ANY'): Remedy | undefined {
    const { schedule } = this.solve(changes, { upTo, previous: near?.schedule.starts ?? this.previous });
    return schedule && { changes, schedule };
  }

  /** Turns a dial by the least amount that, with the other changes, gives a schedule. `near` has one without the member. */
  least(dial: Dial, others: readonly Change[], near: Remedy): Remedy | undefined {
    const { clock } = this;
    const attempt = (change: Change, from: Remedy, upTo?: 'SHORTEST') =>
      clock.within(upTo ? 2 * SHARE_PER_STEP : SHARE_PER_STEP, () => this.remedy([...others, change], from, upTo));
    const { member } = dial.turn(dial.most);
    const deadline = 'at' in member ? member.at : undefined;
    let best = attempt(dial.turn(dial.most), near, deadline === undefined ? undefined : 'SHORTEST');
    if (!best) return undefined;

    const hint = deadline === undefined ? this.hint : best.schedule.makespan - deadline;
    const guesses = hint === undefined ? [] : [hint, hint - 1];
    let [failed, enough] = [0, dial.most];
    // A schedule in hand takes no time to confirm, so its own deadline is tried even when time is up.
    while (failed + 1 < enough && (!clock.isUp() || (deadline !== undefined && enough > hint! && failed < hint!))) {
      const amount = guesses.find((guess) => failed < guess && guess < enough) ?? between(failed, enough);
      const found = attempt(dial.turn(amount), best);
      if (found) [best, enough] = [found, amount];
      else failed = amount;
    }
    if (failed + 1 < enough) this.undecided++;
    this.hint = enough;
    return (dial.settle && attempt(dial.settle(enough), best)) ?? best;
  }
}

/** Halves the number of digits before it halves the range, as most amounts are small beside the horizon. */
function between(low: number, high: number): number {
  const middle = high > 4 * (low + 1) ? Math.sqrt((low + 1) * high) : (low + high) / 2;
  return Math.floor(middle);
}
