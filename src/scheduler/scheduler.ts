import { applyEvents } from '../model/apply.js';
import type { PlanEvent } from '../model/event.js';
import type { Plan, Starts } from '../model/plan.js';
import { resolveEvents } from '../model/resolve.js';
import type { Environment, Limits } from './environment.js';
import { PlanSolver } from './plan-solver.js';
import type { Result } from './result.js';
import { Clock } from './search/clock.js';

export type { Limits };

const DEFAULT_TIME_LIMIT_SECONDS = 10;

export interface SchedulerOptions extends Environment {
  /** The last valid schedule, from which moves count. It may be that of an older plan. */
  readonly previous?: Starts;
}

export interface SolveOptions extends Limits {
  /** Called with the first schedule at once, then now and again with a better schedule or bound. */
  readonly onProgress?: (result: Result) => void;
}

/** One plan and its live solver. All of it is synchronous: a server runs it in a worker thread. */
export class Scheduler {
  #plan: Plan;
  #previous: Starts | undefined;
  #compact = false;
  /** Time spent on events since the last solve, which counts towards the next. */
  #spentMs = 0;
  readonly #environment: Environment;
  #live: PlanSolver | undefined;
  /** Answers what-ifs, so that they cost the live solver nothing that it has learned. */
  #sandbox: PlanSolver | undefined;

  constructor(plan: Plan, { previous, ...environment }: SchedulerOptions) {
    this.#plan = plan;
    this.#previous = previous;
    this.#environment = environment;
  }

  get plan(): Plan {
    return this.#plan;
  }

  /** Throws an `InputError`, and changes nothing, if any of the events is malformed. */
  apply(events: readonly PlanEvent[]): void {
    const began = performance.now();
    this.#plan = this.#after(events);
    this.#compact ||= events.some(({ type }) => type === 'compact');
    this.#spentMs += performance.now() - began;
  }

  /** Moves to any other plan, keeping what was learned about the parts that are the same. */
  update(plan: Plan): void {
    this.#plan = plan;
  }

  /** Counts moves from this schedule, instead of from the last one that `solve` returned. */
  rebase(previous: Starts | undefined): void {
    this.#previous = previous;
  }

  /** Called again with no event between, it goes on from where it stopped. */
  solve(options: SolveOptions = {}): Result {
    const clock = this.#clock(options, this.#spentMs);
    const { onProgress, threads } = options;
    this.#spentMs = 0;
    this.#live ??= new PlanSolver(this.#environment);
    const request = { clock, previous: this.#previous, compact: this.#compact, threads, onProgress };
    const result = this.#live.solve(this.#plan, request);
    if (!result.schedule) return result;
    this.#previous = result.schedule.starts;
    this.#compact &&= result.interrupted;
    return result;
  }

  /** What `solve` would give after these events. */
  preview(events: readonly PlanEvent[], limits: Limits = {}): Result {
    const clock = this.#clock(limits);
    const compact = events.some(({ type }) => type === 'compact');
    return this.#whatIf.solve(this.#after(events), { clock, previous: this.#previous, compact });
  }

  /** Ends any helper threads. */
  close(): void {}

  get #whatIf(): PlanSolver {
    return (this.#sandbox ??= new PlanSolver(this.#environment));
  }

  #after(events: readonly PlanEvent[]): Plan {
    return applyEvents(this.#plan, resolveEvents(this.#plan, events, this.#environment.registry));
  }

  #clock({ timeLimitMs, interrupted }: Limits, spentMs = 0): Clock {
    const limit = timeLimitMs ?? 1000 * (this.#plan.settings?.timeLimitSeconds ?? DEFAULT_TIME_LIMIT_SECONDS);
    return new Clock(performance.now() - spentMs, limit, interrupted);
  }
}
