import type { Attempt } from './attempt.js';

const WORK_BETWEEN_POLLS = 100_000;

/** Goes on with the sweep for a shorter schedule, if the plan allows one, and tells the kernel what it proves. */
export function sweep(attempt: Attempt, budget: number, isOver: () => boolean): void {
  const { workspace } = attempt;
  const { encoding } = workspace;
  for (let left = budget; left > 0 && !workspace.sweeps.isOver && !isOver(); left -= WORK_BETWEEN_POLLS) {
    const proof = workspace.sweeps.advance(attempt.best!.makespan - 1, Math.min(left, WORK_BETWEEN_POLLS));
    if (!proof) continue;
    if (proof.starts) attempt.offer(proof.starts);
    encoding.kernel.reopen();
    encoding.kernel.assert(encoding.makespan, proof.bound, encoding.wholeSupport());
  }
}
