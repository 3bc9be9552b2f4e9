import type { Times } from '../encoding/nodes.js';
import type { Attempt } from './attempt.js';
import { pullEarlyInKernel } from './early-starts.js';

const P = (name: string, value: number) => Number(process.env[name] ?? value);
const FIRST_BUDGET = P('FB', 30_000);
const LARGEST_BUDGET = P('LB', 8_000_000);
const GAS = P('GAS', 1);
const PROBE = P('PROBE', 0.1);
const RPROBE = P('RPROBE', 1);

/**
 * Lowers the makespan of the attempt's best schedule and raises the bound, until they meet or time is up.
 *
 * Each round has a budget, twice that of the last, for each of: breeding schedules, searching for a shorter one than the
 * best, and refuting makespans from the bound upwards.
 */
export class Shortening {
  private round = 0;
  /** The round in which the population last gave a shorter schedule. */
  private bredAt = 0;

  constructor(private readonly attempt: Attempt) {}

  private get makespan(): number {
    return this.attempt.best!.makespan;
  }

  private get isOver(): boolean {
    return this.makespan <= this.attempt.workspace.lowerBound || this.attempt.clock.isUp();
  }

  run(): void {
    const { workspace, goal } = this.attempt;
    if (RPROBE && goal.previous && !this.isOver) {
      // Most events leave the optimum where it was, and a schedule for it close to the old one.
      workspace.prefer(goal.previous);
      this.probe(workspace.lowerBound, FIRST_BUDGET * RPROBE);
    }
    for (; !this.isOver; this.round++) {
      const budget = Math.min(FIRST_BUDGET * 2 ** this.round, LARGEST_BUDGET);
      if (this.round > 0) {
        workspace.addOrders();
        if (goal.strategy === 'LEARNING') this.breed(budget * this.breedingShare());
      }
      if (!this.descend(budget)) return;
      if (this.round > 3) this.ascend(budget * PROBE);
      if (process.env.TRACE)
        console.error(
          this.round,
          workspace.lowerBound,
          this.makespan,
          workspace.search.conflicts,
          workspace.encoding.kernel.trail.work,
          workspace.lister.work,
          this.attempt.clock.elapsed(),
        );
    }
  }

  /** Proofs get most of the effort on a small plan, and breeding on a large one, where no proof is in sight. */
  private breedingShare(): number {
    const size = this.attempt.workspace.encoding.jobs.length;
    return GAS * Math.min(8, (size / 60) ** 3 * (this.round - this.bredAt > 4 ? 0.5 : 1));
  }

  private breed(budget: number): void {
    const { attempt } = this;
    const { lister, population } = attempt.workspace;
    for (const end = lister.work + budget; lister.work < end && !this.isOver; lister.work += 100) {
      if (attempt.offerListed(population.breed(this.makespan))) this.bredAt = this.round;
    }
  }

  /** False if the kernel was stopped. */
  private descend(budget: number): boolean {
    const { attempt } = this;
    const { workspace } = attempt;
    const { trail } = workspace.encoding.kernel;
    for (const end = trail.work + budget; trail.work < end && !this.isOver;) {
      workspace.prefer(attempt.best!.starts);
      const outcome = workspace.explore(this.makespan - 1, attempt.brancher(), end - trail.work);
      if (outcome === 'STOPPED') return false;
      if (outcome === 'SOLVED') this.accept(workspace.solution());
    }
    return true;
  }

  /** Refutes makespans from the bound upwards, in steps that double while that succeeds. */
  private ascend(budget: number): void {
    const { workspace } = this.attempt;
    const { trail } = workspace.encoding.kernel;
    for (let step = 0, end = trail.work + budget; trail.work < end && !this.isOver; step = 2 * step + 1) {
      const target = Math.min(workspace.lowerBound + step, (workspace.lowerBound + this.makespan - 1) >> 1);
      this.probe(target, (end - trail.work) / (step === 0 ? 1 : 4));
      if (workspace.lowerBound > target) continue;
      if (step === 0) return;
      step = -0.5;
    }
  }

  private probe(makespan: number, budget: number): void {
    const { workspace } = this.attempt;
    if (workspace.explore(makespan, this.attempt.brancher(true), budget) === 'SOLVED')
      this.attempt.offer(workspace.solution());
  }

  /** The search leaves gaps that packing closes, and on a fine time scale it would close them one unit at a time. */
  private accept(starts: Times): void {
    const { attempt } = this;
    const { lister, lowerBound } = attempt.workspace;
    attempt.offer(starts);
    if (this.makespan <= lowerBound) return;
    const packed = new Int32Array(starts.length);
    const cost = lister.placeAndImprove(lister.orderBy(starts), packed, 1);
    if (!(cost < this.makespan && lister.isFeasible(cost) && attempt.offerListed(packed))) this.tighten();
    if (this.round > 1) attempt.workspace.population.adopt(attempt.best!.starts);
  }

  /** Where list scheduling cannot pack a schedule, the kernel does. */
  private tighten(): void {
    const { workspace } = this.attempt;
    if (workspace.lister.network.isAcyclic && !workspace.hasPluginRules) return;
    pullEarlyInKernel(this.attempt, undefined);
  }
}
