import { fillGaps, orderOf, pushLater } from '../listing/local-repair.js';
import type { Attempt } from './attempt.js';
import { byTime } from './branchers.js';
import { byFirstOverload } from './learning.js';
import type { PairBranching } from './pair-branching.js';

const FIRST_BUDGET = 50_000;

/** Delays whatever no longer fits in the previous schedule. */
export function mendByDelay(attempt: Attempt): void {
  const { workspace, goal } = attempt;
  if (goal.previous)
    attempt.offerListed(pushLater(workspace.lister, orderOf(workspace.lister, goal.previous), goal.previous));
}

/** Packs the jobs tightly, in the order of the best or the previous schedule, or else by urgency. */
export function listSchedule(attempt: Attempt): void {
  const { lister, lowerBound } = attempt.workspace;
  const model = attempt.best?.starts ?? attempt.goal.previous;
  const order = model ? orderOf(lister, model) : lister.urgentFirst();
  const starts = new Int32Array(order.length);
  if (lister.isFeasible(lister.placeAndImprove(order, starts, 3, lowerBound))) attempt.offerListed(starts);
}

/** Tries the repair that moves least. */
export function mendInPlace(attempt: Attempt): void {
  const { lister } = attempt.workspace;
  const { previous } = attempt.goal;
  if (previous) attempt.offerUntested(fillGaps(lister, orderOf(lister, previous), previous));
}

/**
 * Searches until there is a schedule, a proof that there is none, or no time.
 *
 * Branching on times finds schedules fast, but may have to refute a plan one instant at a time. Branching on pairs
 * refutes it for all times at once. They take turns, with budgets that double.
 */
export function findAny(attempt: Attempt): void {
  const { workspace, clock, goal } = attempt;
  let byPairs: PairBranching | undefined;
  if (goal.previous) workspace.prefer(goal.previous);
  for (let round = 0; !attempt.best && !workspace.isInfeasible && !clock.isUp(); round++) {
    const budget = FIRST_BUDGET * Math.max(1, (workspace.encoding.jobs.length / Number(process.env.FS ?? 1e9)) ** 2) * 2 ** Math.min(round, 12);
    if (round >= Number(process.env.FO ?? 1)) workspace.addOrders();
    const branchers = [attempt.brancher(goal.previous !== undefined)];
    if (round > 0 && goal.strategy === 'LEARNING') {
      branchers.push((byPairs ??= byFirstOverload(workspace)));
      if (process.env.BT) branchers.push(byTime(workspace));
    }
    for (const brancher of branchers) {
      const outcome = workspace.explore(workspace.horizon, brancher, budget);
      if (process.env.TRACE) console.error('any', round, outcome, workspace.search.conflicts, clock.elapsed());
      if (outcome === 'SOLVED') attempt.offer(workspace.solution());
      if (outcome === 'STOPPED') return;
      if (outcome !== 'EXHAUSTED') break;
    }
    if (round > 0 && !attempt.best && !workspace.isInfeasible) breedAny(attempt, budget / 4);
  }
}

/** The population counts missed windows and deadlines as costs, and so works its way towards a schedule. */
function breedAny(attempt: Attempt, budget: number): void {
  const { lister, population } = attempt.workspace;
  for (
    const end = lister.work + budget;
    lister.work < end && !attempt.best && !attempt.clock.isUp();
    lister.work += 100
  ) {
    attempt.offerListed(population.breed(Infinity));
  }
}
