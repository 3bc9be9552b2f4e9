import { grown, NO_INTEGERS } from './growth.js';

/** Beyond every bound; each variable's list of literals starts and ends with one. */
const SENTINEL = 1_073_741_000;

/**
 * Numbers the facts that nogoods mention, on demand: nothing is sized by the horizon.
 *
 * A literal and its negation differ in the last bit, and share an atom, which is half of either. The literals of a
 * signed variable form a list sorted by value, so that a change of bound finds just those that it made true.
 */
export class Literals {
  /** (variable, value) for each literal. */
  facts = NO_INTEGERS;
  /** The next stronger literal on the same variable. The next weaker one is found through the negation. */
  stronger = NO_INTEGERS;
  /** Literals 0 and 1 are unused, so that 0 can mean none. */
  count = 2;
  private readonly freeAtoms: number[] = [];
  /** By signed variable: the literal last looked at, which is seldom far from the next one wanted. */
  private cursor = NO_INTEGERS;

  get atomsInUse(): number {
    return this.count / 2 - this.freeAtoms.length;
  }

  reserve(variableCount: number): void {
    if (this.cursor.length < variableCount) this.cursor = grown(this.cursor, variableCount);
  }

  /** The strongest literal that `variable ≥ value` implies, perhaps a sentinel; 0 if the variable has no literals. */
  floor(variable: number, value: number): number {
    let literal = this.cursor[variable];
    if (literal === 0) return 0;
    const { facts, stronger } = this;
    while (facts[2 * literal + 1] > value) literal = stronger[literal ^ 1] ^ 1;
    while (facts[2 * stronger[literal] + 1] <= value) literal = stronger[literal];
    return (this.cursor[variable] = literal);
  }

  /** The literal for `variable ≥ value`. */
  of(variable: number, value: number): number {
    if (this.cursor[variable] === 0) this.open(variable);
    const weaker = this.floor(variable, value);
    if (this.facts[2 * weaker + 1] === value) return weaker;
    const literal = this.create(variable, value);
    this.link(literal, this.stronger[weaker]);
    this.link(weaker, literal);
    return literal;
  }

  /** Forgets every atom that is not marked, calling back with each. */
  collect(marked: Uint8Array, forget: (atom: number) => void): void {
    for (let atom = 1; 2 * atom < this.count; atom++) {
      const literal = 2 * atom;
      if (marked[atom] || Math.abs(this.facts[2 * literal + 1]) >= SENTINEL - 1) continue;
      const variable = this.facts[2 * literal];
      const weaker = this.stronger[literal ^ 1] ^ 1;
      const stronger = this.stronger[literal];
      this.link(weaker, stronger);
      this.cursor[variable] = weaker;
      this.cursor[variable ^ 1] = stronger ^ 1;
      this.facts[2 * literal + 1] = SENTINEL;
      this.freeAtoms.push(atom);
      forget(atom);
    }
  }

  private open(variable: number): void {
    const weakest = this.create(variable, -SENTINEL);
    const strongest = this.create(variable, SENTINEL);
    this.link(weakest, strongest);
    this.cursor[variable] = weakest;
    this.cursor[variable ^ 1] = strongest ^ 1;
  }

  private link(weaker: number, stronger: number): void {
    this.stronger[weaker] = stronger;
    this.stronger[stronger ^ 1] = weaker ^ 1;
  }

  /** An even literal is on an even variable. */
  private create(variable: number, value: number): number {
    let atom = this.freeAtoms.pop();
    if (atom === undefined) {
      atom = this.count >> 1;
      this.count += 2;
      if (this.count > this.stronger.length) {
        this.stronger = grown(this.stronger, 0);
        this.facts = grown(this.facts, 2 * this.stronger.length);
      }
    }
    const literal = 2 * atom + (variable & 1);
    this.facts[2 * literal] = variable;
    this.facts[2 * literal + 1] = value;
    this.facts[2 * (literal ^ 1)] = variable ^ 1;
    this.facts[2 * (literal ^ 1) + 1] = 1 - value;
    return literal;
  }
}
