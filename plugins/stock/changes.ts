import { atLeast, atMost, type Bounds, type Fact, type PlanModel, type Task, type Variable } from 'slackline/plugin';
import type { StockParams } from './params.js';

/** A change of level at the time `direction * start + offset`, or just `offset` if it has no start. */
export interface Change {
  readonly start?: Variable;
  readonly direction: 1 | -1;
  readonly offset: number;
  readonly amount: number;
  /** Set on a loss that is undone later: the gain that undoes it, which the ledger does not list again. */
  readonly refund?: Change;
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
  const ledger = (level: number, sign: 1 | -1): Ledger => ({
    initial: level,
    changes: [
      ...deliveries.map(({ time, amount }): Change => ({ direction: 1, offset: time, amount: sign * amount })),
      ...activities.flatMap(({ activity, consumes = 0, produces = 0 }) =>
        changesOf(plan.activity(activity), -sign * consumes, sign * produces),
      ),
    ]
      .filter(({ amount }) => amount !== 0)
      .sort((a, b) => Math.abs(a.amount) - Math.abs(b.amount)),
  });
  const forwards = [ledger(initial - minimum, 1), ...(maximum === undefined ? [] : [ledger(maximum - initial, -1)])];
  return forwards.flatMap((each) => [each, backwards(each)]);
}

/** What an activity takes and gives back is kept apart, so that it is never counted as given before it is taken. */
function changesOf({ start, duration }: Task, atStart: number, atEnd: number): Change[] {
  const at = (offset: number, amount: number): Change => ({ start, direction: 1, offset, amount });
  if (duration === 0) return [at(0, atStart + atEnd)];
  const held = Math.max(0, Math.min(-atStart, atEnd));
  return [at(0, atStart + held), at(duration, atEnd - held), { ...at(0, -held), refund: at(duration, held) }];
}

function backwards({ initial, changes }: Ledger): Ledger {
  const undo = ({ start, offset, amount }: Change): Change => ({
    start,
    direction: -1,
    offset: -offset,
    amount: -amount,
  });
  return {
    initial: changes.reduce((level, { amount, refund }) => (refund ? level : level + amount), initial),
    changes: changes.map((change) => (change.refund ? { ...undo(change.refund), refund: undo(change) } : undo(change))),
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

/** Whether the level at `time` includes the change even if all goes well. */
export function counts(change: Change, bounds: Bounds, time: number): boolean {
  return bestTime(change, bounds) <= time && !(change.refund && earliest(change.refund, bounds) <= time);
}

export function notBefore(start: Variable, { direction, offset }: Change, time: number): Fact {
  return direction === 1 ? atLeast(start, time - offset) : atMost(start, offset - time);
}

export function notAfter(start: Variable, { direction, offset }: Change, time: number): Fact {
  return direction === 1 ? atMost(start, time - offset) : atLeast(start, offset - time);
}
