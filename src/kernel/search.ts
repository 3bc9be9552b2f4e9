import { Analysis } from './analysis.js';
import { grown, NO_INTEGERS } from './growth.js';
import { Stopped, type Kernel } from './kernel.js';
import { NO_PREMISE, Support, type Premise } from './support.js';
import { DECISION, NOGOOD } from './trail.js';
import type { Fact } from './variable.js';

/** What a brancher did. After FAILED, the trail describes a conflict. */
export type Step = 'DECIDED' | 'COMPLETE' | 'FAILED';

export interface Brancher {
  /** Makes one decision through `Search.decide`, unless it has none left. */
  branch(): Step;
  /** A conflict has undone the decision of this level, the latest that it names. */
  undone?(level: number): void;
  /** Whether to start again from the assumptions now and then. */
  readonly restarts: boolean;
}

export interface Query {
  /** Assumed, never asserted, so that what is learned under it stays true without it. */
  readonly objective: Fact;
  /** Added to the support of all that is learned: the premise of the objective's variable, if that will be freed. */
  readonly premise?: Premise;
  readonly assumptions?: readonly Fact[];
  readonly brancher: Brancher;
  /** How much work to spend; see `Trail.work`. */
  readonly budget: number;
}

/**
 * SOLVED: every variable is fixed. IMPOSSIBLE: see `Search.core`. EXHAUSTED: the budget is spent.
 * STOPPED: the kernel was told to stop.
 */
export type Outcome = 'SOLVED' | 'IMPOSSIBLE' | 'EXHAUSTED' | 'STOPPED';

const OBJECTIVE_LEVEL = 1;
/** All the other assumptions share one level, so that they cost one propagation. */
export const ASSUMPTION_LEVEL = 2;

const WORK_PER_CONFLICT = 1000;
const RESTART_UNIT = 100;
const NOGOOD_LIMIT = 4000;

/** Conflict-driven search under assumptions. */
export class Search {
  conflicts = 0;
  decisions = 0;
  /**
   * After IMPOSSIBLE: the assumptions that cannot hold together with the objective. If there are none, the objective
   * is now false at the root, or the kernel is refuted.
   */
  core: Fact[] = [];

  private readonly analysis: Analysis;
  private members = NO_INTEGERS;
  private objective: Fact | undefined = undefined;
  private premise = NO_PREMISE;
  private restartCount = 0;
  /** Since the constraints last changed. A long proof earns a larger store of nogoods. */
  private effort = 0;
  /** Where `fixRemaining` last found an open variable. */
  private cursor = 0;

  constructor(private readonly kernel: Kernel) {
    this.analysis = new Analysis(kernel.trail, kernel.explainer, kernel.nogoods, kernel.literals, kernel.activity);
  }

  /** Call when the problem has changed. */
  refresh(): void {
    this.restartCount = this.effort = 0;
  }

  /** Propagates at the root. False if there is no solution, or no time to tell. */
  propagateRoot(): boolean {
    const { kernel } = this;
    kernel.backtrack(0);
    try {
      if (!kernel.refutation && !kernel.propagate()) this.recover(undefined);
      return !kernel.refutation;
    } catch (error) {
      if (error instanceof Stopped) return false;
      throw error;
    }
  }

  /** The trail is left as it stands, so that a solution can be read from it. */
  run(query: Query): Outcome {
    const { objective } = this;
    const isSame = objective?.variable === query.objective.variable && objective.value === query.objective.value;
    // A level was opened above the objective's, so that one is complete.
    this.kernel.backtrack(isSame && this.kernel.trail.level > OBJECTIVE_LEVEL ? OBJECTIVE_LEVEL : 0);
    this.objective = query.objective;
    this.premise = query.premise ?? NO_PREMISE;
    this.core = [];
    try {
      return this.kernel.refutation ? 'IMPOSSIBLE' : this.explore(query);
    } catch (error) {
      if (error instanceof Stopped) return 'STOPPED';
      throw error;
    }
  }

  decide(variable: number, value: number): 'DECIDED' {
    const { trail } = this.kernel;
    if (value <= trail.min(variable) || value > trail.max(variable)) throw new Error('A decision must be an open fact');
    this.decisions++;
    trail.openLevel();
    trail.raise(variable, value, DECISION, 0);
    return 'DECIDED';
  }

  /** Decides the most active open fact, the way that keeps its variable's preferred value. False if there is none. */
  decideMostActive(): boolean {
    const { activity, literals, preferred } = this.kernel;
    const atom = activity.mostActive();
    if (atom === 0) return false;
    const variable = literals.facts[4 * atom];
    const value = literals.facts[4 * atom + 1];
    if (preferred[variable >> 1] >= value) this.decide(variable, value);
    else this.decide(variable ^ 1, 1 - value);
    return true;
  }

  private explore({ objective, assumptions = [], brancher, budget }: Query): Outcome {
    const { kernel } = this;
    const { trail } = kernel;
    const lastWork = trail.work + budget;
    let restartAt = this.conflicts + RESTART_UNIT * luby(this.restartCount);
    for (let consistent = true; ;) {
      if (!consistent || !kernel.propagate()) {
        if (!this.recover(brancher)) return 'IMPOSSIBLE';
        consistent = true;
      } else if (trail.level < OBJECTIVE_LEVEL) {
        if (objective.value > trail.max(objective.variable)) return 'IMPOSSIBLE';
        trail.openLevel();
        trail.raise(objective.variable, objective.value, DECISION, 0);
      } else if (trail.level < ASSUMPTION_LEVEL) {
        if (!this.assume(assumptions)) return 'IMPOSSIBLE';
      } else if (trail.work >= lastWork) {
        return 'EXHAUSTED';
      } else if (kernel.nogoods.count > NOGOOD_LIMIT + 10 * Math.sqrt(this.effort)) {
        kernel.reopen();
        kernel.nogoods.forgetHalf();
        kernel.compact();
      } else if (brancher.restarts && this.conflicts >= restartAt) {
        kernel.backtrack(ASSUMPTION_LEVEL);
        restartAt = this.conflicts + RESTART_UNIT * luby(++this.restartCount);
      } else {
        const step = brancher.branch();
        consistent = step !== 'FAILED';
        if (step !== 'COMPLETE' || this.fixRemaining()) continue;
        kernel.propagators.wakeRested();
        consistent = kernel.propagate();
        if (consistent) return 'SOLVED';
      }
    }
  }

  private assume(assumptions: readonly Fact[]): boolean {
    const { trail } = this.kernel;
    trail.openLevel();
    for (const assumption of assumptions) {
      const { variable, value } = assumption;
      if (trail.raise(variable, value, DECISION, 0)) continue;
      this.kernel.explainer.settle(0);
      const { why } = this.kernel.explainer;
      why.size = 0;
      why.support.clear();
      why.add(variable ^ 1, 1 - value);
      this.core = [assumption, ...this.analysis.decisions().filter(({ level }) => level === ASSUMPTION_LEVEL)];
      this.kernel.backtrack(0);
      return false;
    }
    return true;
  }

  /** Gives the least value to some variable that the brancher left open. False if there is none. */
  private fixRemaining(): boolean {
    const { trail } = this.kernel;
    for (let looked = 0; looked < trail.variableCount; looked += 2) {
      if (!trail.isFixed(this.cursor)) {
        this.decide(this.cursor ^ 1, 0 - trail.min(this.cursor));
        return true;
      }
      this.cursor = (this.cursor + 2) % trail.variableCount;
    }
    return false;
  }

  /** Learns from the conflict on the trail and backjumps. False if the conflict is among the assumptions. */
  private recover(brancher: Brancher | undefined): boolean {
    const { kernel, analysis } = this;
    this.conflicts++;
    this.effort++;
    kernel.trail.work += WORK_PER_CONFLICT;
    kernel.explainer.settle(kernel.trail.level > ASSUMPTION_LEVEL ? OBJECTIVE_LEVEL : 0);
    kernel.explainer.explainConflict();
    const level = analysis.levelOfConflict();
    if (level > ASSUMPTION_LEVEL) {
      analysis.firstImplicationPoint(level);
      brancher?.undone?.(level);
      this.learn();
      return true;
    }

    const decisions = analysis.decisions();
    this.core = decisions.filter((decision) => decision.level === ASSUMPTION_LEVEL);
    const support = new Support();
    support.load(kernel.explainer.why.support.words, 0);
    kernel.reopen();
    if (decisions.length === 0) kernel.refutation = support;
    else if (decisions.length === 1) kernel.assert(decisions[0].variable ^ 1, 1 - decisions[0].value, support);
    else {
      const members = decisions.map(({ variable, value }) => kernel.literals.of(variable, value));
      kernel.nogoods.add(members, members.length, ASSUMPTION_LEVEL, support);
    }
    return false;
  }

  private learn(): void {
    const { trail, literals, nogoods, explainer } = this.kernel;
    const { entries, size, needed } = this.analysis;
    const variable = trail.variable[entries[0]];
    const value = needed[entries[0]];
    explainer.why.support.add(this.premise);
    if (size === 1) {
      this.kernel.backtrack(0);
      this.kernel.assert(variable ^ 1, 1 - value, explainer.why.support);
      return;
    }

    if (this.members.length < size) this.members = grown(this.members, size);
    let glue = 0;
    for (let at = 0; at < size; at++) {
      this.members[at] = literals.of(trail.variable[entries[at]], needed[entries[at]]);
      if (at === 0 || trail.levelOf[entries[at]] !== trail.levelOf[entries[at - 1]]) glue++;
    }
    this.kernel.backtrack(trail.levelOf[entries[1]]);
    trail.raise(variable ^ 1, 1 - value, NOGOOD, nogoods.add(this.members, size, glue, explainer.why.support));
  }
}

/** 1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8, … */
function luby(index: number): number {
  for (let position = index + 1; ;) {
    const half = 1 << (31 - Math.clz32(position));
    if (position === 2 * half - 1) return half;
    position -= half - 1;
  }
}
