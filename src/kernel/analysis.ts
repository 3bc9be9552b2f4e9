import type { Activity } from './activity.js';
import type { Explainer } from './explainer.js';
import { grown, NO_BYTES, NO_INTEGERS } from './growth.js';
import type { Literals } from './literals.js';
import { Minimiser } from './minimiser.js';
import type { Nogoods } from './nogoods.js';
import { SUPPORT_WORDS } from './support.js';
import { DECISION, NOGOOD, NONE, type Trail } from './trail.js';
import type { Fact, Variable } from './variable.js';

/**
 * Turns a conflict into a nogood.
 *
 * Level 1 holds one assumption, the bound on the objective, and all that follows from it. Like the root it is settled:
 * in a nogood, any number of its facts give way to that one assumption.
 */
export class Analysis {
  /** The entries of the nogood, latest first, with `needed` holding the value of each. */
  entries = NO_INTEGERS;
  size = 0;
  /** By entry: the weakest bound that the conflict needs of it. Valid while it is marked, or in `entries`. */
  needed = NO_INTEGERS;

  private marked = NO_BYTES;
  /** Marked entries from `frontier` on, which are still to be explained. Earlier ones go to `entries`. */
  private open = 0;
  private frontier = 0;
  /** Entries before this one count only by their support. */
  private floor = 0;
  private restsOnObjective = false;
  private readonly minimiser: Minimiser;

  constructor(
    private readonly trail: Trail,
    private readonly explainer: Explainer,
    private readonly nogoods: Nogoods,
    private readonly literals: Literals,
    private readonly activity: Activity,
  ) {
    this.minimiser = new Minimiser(trail, explainer);
  }

  /** The highest level among the facts in `why`. A propagator that rested may report a conflict of an earlier level. */
  levelOfConflict(): number {
    const { trail } = this;
    const { why } = this.explainer;
    let level = 0;
    for (let at = 0; at < why.size; at++) {
      const entry = trail.entryOf(why.variables[at], why.values[at]);
      if (entry !== NONE && trail.levelOf[entry] > level) level = trail.levelOf[entry];
    }
    return level;
  }

  /**
   * Before: `why` holds a conflict of `level`, which has one decision and is above 1; level 1 is settled.
   * After: `entries` holds a nogood of which only the first is of that level, and `why` holds its support.
   */
  firstImplicationPoint(level: number): void {
    const { trail } = this;
    this.begin(trail.endOf(1), trail.endOf(level - 1));
    let entry = trail.endOf(level);
    for (;;) {
      entry = this.takeOpenBefore(entry);
      if (this.open === 0) break;
      this.resolve(entry);
    }
    for (let at = 0; at < this.size; at++) {
      this.marked[this.entries[at]] = 0;
      this.bump(this.entries[at]);
    }
    this.append(entry);
    sortFalling(this.entries, this.size);

    this.size = this.minimiser.minimise(this.entries, this.size, this.needed);
    if (this.restsOnObjective || this.minimiser.restsOnObjective) {
      const objective = trail.endOf(0);
      this.needed[objective] = trail.value[objective];
      this.append(objective);
    }
    this.activity.decay();
  }

  /**
   * Before: `why` holds a conflict, and the root is settled.
   * After: `why` holds the support with which the returned decisions, weakened as far as they can be, cause it. The
   * trail must be backtracked to the root.
   */
  decisions(): (Fact & { readonly level: number })[] {
    const { trail } = this;
    const decisions = [];
    this.begin(trail.endOf(0), trail.endOf(0));
    for (let entry = trail.size; this.open > 0;) {
      entry = this.takeOpenBefore(entry);
      if (trail.cause[entry] !== DECISION) this.resolve(entry);
      else
        decisions.push({
          variable: trail.variable[entry] as Variable,
          value: this.needed[entry],
          level: trail.levelOf[entry],
        });
    }
    return decisions;
  }

  private begin(floor: number, frontier: number): void {
    if (this.marked.length < this.trail.size) {
      this.marked = grown(this.marked, this.trail.size);
      this.needed = grown(this.needed, this.trail.size);
    }
    this.floor = floor;
    this.frontier = frontier;
    this.size = this.open = 0;
    this.restsOnObjective = false;
    this.absorb();
  }

  private takeOpenBefore(position: number): number {
    const { marked } = this;
    let entry = position - 1;
    while (marked[entry] === 0) entry--;
    marked[entry] = 0;
    this.open--;
    // What came later is about to be backtracked anyway, and would only be in the way of looking bounds up.
    this.trail.undo(entry + 1);
    this.bump(entry);
    return entry;
  }

  private resolve(entry: number): void {
    if (this.trail.cause[entry] === NOGOOD) this.nogoods.markUsed(this.trail.token[entry]);
    this.explainer.explain(entry, this.needed[entry]);
    this.absorb();
  }

  /** Moves the facts in `why` to the entries that made them true. */
  private absorb(): void {
    const { trail, marked, needed } = this;
    const { why, supports } = this.explainer;
    for (let at = 0; at < why.size; at++) {
      const value = why.values[at];
      const entry = trail.entryOf(why.variables[at], value);
      if (entry === NONE) continue;
      if (entry < this.floor) {
        why.support.merge(supports, SUPPORT_WORDS * entry);
        if (trail.levelOf[entry] === 1) this.restsOnObjective = true;
      } else if (marked[entry] === 0) {
        marked[entry] = 1;
        needed[entry] = value;
        if (entry >= this.frontier) this.open++;
        else this.append(entry);
      } else if (needed[entry] < value) {
        needed[entry] = value;
      }
    }
    why.size = 0;
  }

  private append(entry: number): void {
    if (this.size === this.entries.length) this.entries = grown(this.entries, 0);
    this.entries[this.size++] = entry;
  }

  private bump(entry: number): void {
    this.activity.bump(this.literals.of(this.trail.variable[entry], this.needed[entry]) >> 1);
  }
}

function sortFalling(numbers: Int32Array, size: number): void {
  if (size > 100) {
    numbers.subarray(0, size).sort().reverse();
    return;
  }
  for (let sorted = 1; sorted < size; sorted++) {
    const number = numbers[sorted];
    let at = sorted;
    for (; at > 0 && numbers[at - 1] < number; at--) numbers[at] = numbers[at - 1];
    numbers[at] = number;
  }
}
