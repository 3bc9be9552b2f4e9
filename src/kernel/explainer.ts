import type { Differences } from './differences.js';
import { Explanation } from './explanation.js';
import { grown, NO_INTEGERS } from './growth.js';
import type { Nogoods } from './nogoods.js';
import type { Propagators } from './propagators.js';
import { SUPPORT_WORDS, type Support } from './support.js';
import { ARC, BROKEN_ARC, CYCLE, DECISION, NOGOOD, NONE, type Trail } from './trail.js';

/**
 * Asks causes for their explanations, and settles the entries at the bottom of the trail: a settled entry has its
 * whole support stored, and is never explained again.
 */
export class Explainer {
  readonly why = new Explanation();
  /** The entries before this one are settled. */
  settled = 0;
  supports = NO_INTEGERS;

  constructor(
    private readonly trail: Trail,
    private readonly differences: Differences,
    private readonly nogoods: Nogoods,
    private readonly propagators: Propagators,
  ) {}

  /** Adds to `why` the reason that an entry's variable is at least `needed`. */
  explain(entry: number, needed: number): void {
    const { trail } = this;
    this.ask(trail.cause[entry], trail.token[entry], trail.variable[entry], needed, entry);
  }

  /** Starts `why` afresh with facts that are true and cannot all be. */
  explainConflict(): void {
    const { trail, why } = this;
    const variable = trail.conflictVariable;
    why.size = 0;
    why.support.clear();
    if (variable !== NONE) why.add(variable ^ 1, trail.bounds[variable ^ 1]);
    const needed = variable === NONE ? 0 : trail.max(variable) + 1;
    this.ask(trail.conflictCause, trail.conflictToken, variable, needed, trail.size);
  }

  private ask(cause: number, token: number, variable: number, needed: number, position: number): void {
    const { why } = this;
    if (cause >= 0) this.propagators.get(cause).explain(token, variable, needed, position, why);
    else if (cause === ARC) this.differences.explainPush(token, needed, why);
    else if (cause === NOGOOD) this.nogoods.explain(token, variable === NONE, why);
    else if (cause === BROKEN_ARC) this.differences.explainBroken(token, position, why);
    else if (cause === CYCLE) this.differences.explainCycle(why);
  }

  /** Settles every entry up to the end of a level. It overwrites `why`. */
  settle(level: number): void {
    const { trail, why } = this;
    for (const end = trail.endOf(level); this.settled < end;) {
      const entry = this.settled;
      why.size = 0;
      why.support.clear();
      if (trail.cause[entry] !== DECISION) this.explain(entry, trail.value[entry]);
      for (let at = 0; at < why.size; at++) this.addSupportOf(why.variables[at], why.values[at], why.support);
      this.settleNext(why.support);
    }
    if (trail.level === 0) trail.noteCount = 0;
  }

  settleNext(support: Support): void {
    const offset = SUPPORT_WORDS * this.settled++;
    if (offset + SUPPORT_WORDS > this.supports.length) this.supports = grown(this.supports, offset + SUPPORT_WORDS);
    support.store(this.supports, offset);
  }

  /** The fact must be true by a settled entry, or from the start. */
  addSupportOf(variable: number, value: number, support: Support): void {
    const entry = this.trail.entryOf(variable, value);
    if (entry !== NONE) support.merge(this.supports, SUPPORT_WORDS * entry);
  }
}
