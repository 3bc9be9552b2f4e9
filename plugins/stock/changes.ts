import { atLeast, atMost, type Bounds, type Fact, type PlanModel, type Variable } from 'slackline/plugin';
import type { StockParams } from './params.js';

/** A change of level at the time `direction * start + offset`, or just `offset` if it has no start. */
export interface Change {
  readonly start?: Variable;
  readonly direction: 1 | -1;
  readonly offset: number;
  readonly amount: number;
}

/**
 * A level that must never fall below 0. The room left under a maximum is another such level, and so is either of them
 * with time running backwards, which lets one set of rules move both bounds for both limits.
 */
export interface Ledger {
  readonly initial: number;
  /** Smallest first, so that an explanation can spend its slack on leaving out as many as possible. */
  readonly changes: readonly Change[];
}

export function ledgersOf(params: StockParams, plan: PlanModel): Ledger[] {
  const { initial = 0, minimum = 0, maximum, activities, deliveries = [] } = params;
  const changes = [
    ...deliveries.map(({ time, amount }): Change => ({ direction: 1, offset: time, amount })),
    ...activities.flatMap(({ activity, consumes = 0, produces = 0 }): Change[] => {
      const { start, duration } = plan.activity(activity);
      const at = (offset: number, amount: number): Change => ({ start, direction: 1, offset, amount });
      return duration === 0 ? [at(0, produces - consumes)] : [at(0, -consumes), at(duration, produces)];
    }),
  ]
    .filter(({ amount }) => amount !== 0)
    .sort((a, b) => Math.abs(a.amount) - Math.abs(b.amount));

  const forwards: Ledger[] = [{ initial: initial - minimum, changes }];
  if (maximum !== undefined) {
    const room = changes.map((change) => ({ ...change, amount: -change.amount }));
    forwards.push({ initial: maximum - initial, changes: room });
  }
  return forwards.flatMap((ledger) => [ledger, backwards(ledger)]);
}

function backwards({ initial, changes }: Ledger): Ledger {
  return {
    initial: changes.reduce((level, { amount }) => level + amount, initial),
    changes: changes.map(({ start, offset, amount }) => ({ start, direction: -1, offset: -offset, amount: -amount })),
  };
}

export function earliest({ start, direction, offset }: Change, bounds: Bounds): number {
  if (start === undefined) return offset;
  return direction === 1 ? offset + bounds.min(start) : offset - bounds.max(start);
}

export function latest({ start, direction, offset }: Change, bounds: Bounds): number {
  if (start === undefined) return offset;
  return direction === 1 ? offset + bounds.max(start) : offset - bounds.min(start);
}

/** When the change happens if all goes well: a gain at its earliest, a loss at its latest. */
export function bestTime(change: Change, bounds: Bounds): number {
  return change.amount > 0 ? earliest(change, bounds) : latest(change, bounds);
}

export function notBefore(start: Variable, { direction, offset }: Change, time: number): Fact {
  return direction === 1 ? atLeast(start, time - offset) : atMost(start, offset - time);
}

export function notAfter(start: Variable, { direction, offset }: Change, time: number): Fact {
  return direction === 1 ? atMost(start, time - offset) : atLeast(start, offset - time);
}
