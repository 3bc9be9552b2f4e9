import { isDeepStrictEqual } from 'node:util';
import type { Plan, Starts } from '../../model/plan.js';
import type { Result } from '../../scheduler/result.js';
import { Scheduler, type SchedulerOptions, type SolveOptions } from '../../scheduler/scheduler.js';
import { applyPlanDelta } from './plan-delta.js';
import type { Turn, Work } from './protocol.js';

/** One project's scheduler inside a worker, brought up to date at the start of each turn. */
export class LiveSolver {
  private scheduler?: Scheduler;
  private plan?: Plan;
  private previous?: Starts;
  private lastSolve?: Result;
  /** A scheduler holds on to a `compact` until a solve has finished it. */
  private compacting = false;

  constructor(private readonly options: SchedulerOptions) {}

  take(turn: Turn, work: Exclude<Work, { kind: 'rehearse' }>, limits: SolveOptions): unknown {
    const scheduler = this.catchUp(turn);
    switch (work.kind) {
      case 'solve':
        if (work.compact) scheduler.apply([{ type: 'compact' }]);
        this.lastSolve = scheduler.solve(limits);
        this.compacting = work.compact && (this.lastSolve.interrupted || !this.lastSolve.schedule);
        return this.lastSolve;
      case 'repairs':
        // The conflict was found by another worker if the project has moved here since.
        if (!this.lastSolve?.conflict) this.lastSolve = scheduler.solve({ ...limits, onProgress: undefined });
        return this.lastSolve.conflict ? scheduler.repairs(limits) : [];
      case 'preview':
        return scheduler.preview(work.events, limits);
      case 'whyStart':
        return scheduler.whyStart(work.activityId, limits);
      case 'whyNotAt':
        return scheduler.whyNotAt(work.activityId, work.start, limits);
      case 'whyNotSooner':
        return scheduler.whyNotSooner(limits);
      case 'whyMoved':
        return scheduler.whyMoved(work.moves);
      case 'analyse':
        return scheduler.analyse(limits);
    }
  }

  private catchUp({ plan: delta, previous, work }: Turn): Scheduler {
    if (this.compacting && work.kind === 'solve' && !work.compact) this.scheduler = undefined;
    const plan = applyPlanDelta(this.plan, delta);
    if (plan !== this.plan) {
      this.scheduler?.update(plan);
      this.plan = plan;
      this.lastSolve = undefined;
    }
    // The scheduler keeps what it has worked out about a schedule for as long as that is the same object.
    if (!isDeepStrictEqual(previous, this.previous)) this.previous = previous;
    this.scheduler?.rebase(this.previous);
    return (this.scheduler ??= new Scheduler(plan, { ...this.options, previous: this.previous }));
  }
}
