import type { Explanation } from './explanation.js';
import { grown, NO_INTEGERS } from './growth.js';
import type { Literals } from './literals.js';
import { SUPPORT_WORDS, type Support } from './support.js';
import { NOGOOD, type Trail } from './trail.js';
import type { Fact } from './variable.js';
import { Watches } from './watches.js';

// A nogood in the arena: these fields, its literals, then its support.
/** The number of literals; negated once the nogood is dropped. */
const SIZE = 0;
/** How many levels its literals spanned when it was learned; 0 for a definition, which is never forgotten. */
const GLUE = 1;
/** The value of `clock` when it last took part in a conflict. */
const USED = 2;
const FIRST = 3;

/**
 * Sets of literals that cannot all be true. The first two of each are watched, and while it is the cause of a bound,
 * the literal that it made false is first.
 */
export class Nogoods {
  private arena = NO_INTEGERS;
  private arenaSize = 0;
  private wasted = 0;
  private readonly watches = new Watches();
  private clock = 0;
  /** Learned nogoods, without the definitions. */
  count = 0;

  constructor(
    private readonly trail: Trail,
    private readonly literals: Literals,
  ) {}

  /** Of the literals, the first two must be open, or the last to have become true. */
  add(members: ArrayLike<number>, size: number, glue: number, support: Support): number {
    const nogood = this.arenaSize;
    this.arenaSize += FIRST + size + SUPPORT_WORDS;
    if (this.arenaSize > this.arena.length) this.arena = grown(this.arena, this.arenaSize);
    const { arena } = this;
    arena[nogood + SIZE] = size;
    arena[nogood + GLUE] = glue;
    arena[nogood + USED] = this.clock = (this.clock + 1) | 0;
    for (let index = 0; index < size; index++) arena[nogood + FIRST + index] = members[index];
    support.store(arena, nogood + FIRST + size);
    this.watch(nogood);
    if (glue > 0) this.count++;
    return nogood;
  }

  private watch(nogood: number): void {
    const { facts } = this.literals;
    const first = this.arena[nogood + FIRST];
    const second = this.arena[nogood + FIRST + 1];
    this.watches.add(first, nogood, facts[2 * (second ^ 1)], facts[2 * (second ^ 1) + 1]);
    this.watches.add(second, nogood, facts[2 * (first ^ 1)], facts[2 * (first ^ 1) + 1]);
  }

  /** Visits the watchers of each literal that a bound made true by moving from `old` to `value`. */
  propagate(variable: number, old: number, value: number): boolean {
    const weakest = this.literals.floor(variable, old);
    if (weakest === 0) return true;
    const { facts, stronger } = this.literals;
    for (let literal = stronger[weakest]; facts[2 * literal + 1] <= value; literal = stronger[literal]) {
      const { lists } = this.watches;
      if (3 * literal + 2 < lists.length && lists[3 * literal] < lists[3 * literal + 1] && !this.visit(literal))
        return false;
    }
    return true;
  }

  private visit(literal: number): boolean {
    const { arena, trail, watches } = this;
    const { bounds } = trail;
    const { facts } = this.literals;
    let { pool } = watches;
    const end = watches.lists[3 * literal + 1];
    let kept = watches.lists[3 * literal];
    let consistent = true;
    let at = kept;

    for (; at < end && consistent; at += 3) {
      const nogood = pool[at];
      let blockerVariable = pool[at + 1];
      let blockerValue = pool[at + 2];
      if (bounds[blockerVariable] < blockerValue) {
        const first = nogood + FIRST;
        const last = first + arena[nogood + SIZE];
        if (last < first) continue;
        const other = arena[first] ^ arena[first + 1] ^ literal;
        blockerVariable = facts[2 * (other ^ 1)];
        blockerValue = facts[2 * (other ^ 1) + 1];
        if (bounds[blockerVariable] < blockerValue) {
          let open = first + 2;
          while (open < last && bounds[facts[2 * arena[open]]] >= facts[2 * arena[open] + 1]) open++;
          arena[first] = other;
          if (open < last) {
            arena[first + 1] = arena[open];
            arena[open] = literal;
            watches.add(arena[first + 1], nogood, blockerVariable, blockerValue);
            pool = watches.pool;
            continue;
          }
          arena[first + 1] = literal;
          consistent = trail.raise(blockerVariable, blockerValue, NOGOOD, nogood) || trail.fail(NOGOOD, nogood);
        }
      }
      pool[kept] = nogood;
      pool[kept + 1] = blockerVariable;
      pool[kept + 2] = blockerValue;
      kept += 3;
    }

    while (at < end) pool[kept++] = pool[at++];
    watches.lists[3 * literal + 1] = kept;
    return consistent;
  }

  /** Gives the literals that forced the first one false or, for a conflict, all of them. */
  explain(nogood: number, isConflict: boolean, why: Explanation): void {
    const { arena } = this;
    const { facts } = this.literals;
    const last = nogood + FIRST + arena[nogood + SIZE];
    for (let at = nogood + FIRST + (isConflict ? 0 : 1); at < last; at++) {
      why.add(facts[2 * arena[at]], facts[2 * arena[at] + 1]);
    }
    why.support.merge(arena, last);
  }

  markUsed(nogood: number): void {
    this.arena[nogood + USED] = this.clock;
  }

  /** Drops every nogood whose support meets the retracted premises. */
  retract(retracted: Support): void {
    const { arena } = this;
    for (let nogood = 0; nogood < this.arenaSize; nogood = this.after(nogood)) {
      const size = arena[nogood + SIZE];
      if (size > 0 && retracted.meets(arena, nogood + FIRST + size)) this.drop(nogood);
    }
  }

  /** Drops the less useful half of what was learned: those long unused, the sooner the more levels they span. */
  forgetHalf(): void {
    const { arena } = this;
    const staleness = (nogood: number) => (((this.clock - arena[nogood + USED]) >>> 0) + 100) * arena[nogood + GLUE];
    const learned = this.living().filter((nogood) => arena[nogood + GLUE] > 0);
    const scores = Float64Array.from(learned, staleness);
    const median = scores.toSorted()[learned.length >> 1];
    learned.forEach((nogood, index) => scores[index] >= median && this.drop(nogood));
  }

  get isFragmented(): boolean {
    return this.wasted > 1000 + this.arenaSize / 3;
  }

  /** Closes the gaps in the arena and marks the atoms still in use. No bound may be waiting for its explanation. */
  compact(atomsInUse: Uint8Array): void {
    const { arena } = this;
    this.watches.clear();
    let size = 0;
    for (const nogood of this.living()) {
      const length = this.after(nogood) - nogood;
      arena.copyWithin(size, nogood, nogood + length);
      for (let index = 0; index < arena[size + SIZE]; index++) atomsInUse[arena[size + FIRST + index] >> 1] = 1;
      this.watch(size);
      size += length;
    }
    this.arenaSize = size;
    this.wasted = 0;
  }

  /** Every nogood, for checking against a known solution. */
  list(): Fact[][] {
    const { facts } = this.literals;
    return this.living().map((nogood) =>
      Array.from(
        this.arena.subarray(nogood + FIRST, nogood + FIRST + this.arena[nogood + SIZE]),
        (literal) => ({ variable: facts[2 * literal], value: facts[2 * literal + 1] }) as Fact,
      ),
    );
  }

  private living(): number[] {
    const living = [];
    for (let nogood = 0; nogood < this.arenaSize; nogood = this.after(nogood)) {
      if (this.arena[nogood + SIZE] > 0) living.push(nogood);
    }
    return living;
  }

  private after(nogood: number): number {
    return nogood + FIRST + Math.abs(this.arena[nogood + SIZE]) + SUPPORT_WORDS;
  }

  /** Its watches go when they are next visited. */
  private drop(nogood: number): void {
    this.wasted += this.after(nogood) - nogood;
    this.arena[nogood + SIZE] *= -1;
    if (this.arena[nogood + GLUE] > 0) this.count--;
  }
}
