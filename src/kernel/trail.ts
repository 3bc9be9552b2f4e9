import { grown, NO_BYTES, NO_INTEGERS } from './growth.js';
import type { Variable } from './variable.js';

/** What set a bound. A cause from 0 up is the number of a propagator, and the token is its own. */
export const DECISION = -1;
/** The token is an arc, which pushed its head. */
export const ARC = -2;
/** The token is an arc that cannot hold, so its guard is false. */
export const BROKEN_ARC = -3;
/** The token is a nogood's place in the arena. */
export const NOGOOD = -4;
/** Only of a conflict: arcs that add up to more than 0 around a loop. */
export const CYCLE = -5;
/** Only at the root: a learned fact, whose support is stored at once. */
export const LEARNED = -6;

export const NONE = -1;

/** A number that takes its earlier value again on backtracking. */
export interface Reversible {
  value: number;
}

/** The bounds, and every change to them in order, with its cause. */
export class Trail {
  // By signed variable.
  bounds = NO_INTEGERS;
  /** The variable's last entry, or NONE while it has its initial bound. */
  latest = NO_INTEGERS;
  variableCount = 0;
  private readonly freeVariables: Variable[] = [];

  // By entry. Following `previous` from `latest` visits a variable's entries with falling values.
  size = 0;
  variable = NO_INTEGERS;
  value = NO_INTEGERS;
  old = NO_INTEGERS;
  previous = NO_INTEGERS;
  levelOf = NO_INTEGERS;
  cause = NO_INTEGERS;
  token = NO_INTEGERS;
  /** Whether the arcs out of the variable have been followed with this bound. */
  scanned = NO_BYTES;

  /** Level 0 is the root: what follows from the constraints alone. */
  level = 0;
  /** For each level above the root: how many entries, notes and saved values came before it. */
  private marks = NO_INTEGERS;

  /** Numbers that propagators keep for explaining; a token is a place here. */
  notes = NO_INTEGERS;
  noteCount = 0;

  private readonly saved: Reversible[] = [];
  private readonly savedValues: number[] = [];

  // The last conflict: the narrowing that found no room, or a plain failure if the variable is NONE.
  conflictVariable = NONE;
  conflictCause = 0;
  conflictToken = 0;

  /**
   * Effort so far, in steps of very roughly 10 ns. Budgets are counted in it instead of in time, so that the same input
   * takes the same path on any machine.
   */
  work = 0;

  constructor() {
    this.addVariable(0, 0);
  }

  addVariable(min: number, max: number): Variable {
    let variable = this.freeVariables.pop();
    if (variable === undefined) {
      variable = this.variableCount as Variable;
      this.variableCount += 2;
      if (this.variableCount > this.bounds.length) {
        this.bounds = grown(this.bounds, this.variableCount);
        this.latest = grown(this.latest, this.variableCount);
      }
    }
    this.initialise(variable, min, max);
    return variable;
  }

  /** The variable must have no entries. It is fixed until it is reused, so that no search branches on it. */
  freeVariable(variable: Variable): void {
    this.initialise(variable, 0, 0);
    this.freeVariables.push(variable);
  }

  private initialise(variable: number, min: number, max: number): void {
    this.bounds[variable] = min;
    this.bounds[variable + 1] = 0 - max;
    this.latest[variable] = this.latest[variable + 1] = NONE;
  }

  min(variable: number): number {
    return this.bounds[variable];
  }

  max(variable: number): number {
    return 0 - this.bounds[variable ^ 1];
  }

  isFixed(variable: number): boolean {
    return this.bounds[variable] + this.bounds[variable ^ 1] === 0;
  }

  /** Makes `variable ≥ value` true, or records the conflict and returns false. */
  raise(variable: number, value: number, cause: number, token: number): boolean {
    const { bounds } = this;
    if (value <= bounds[variable]) return true;
    if (value + bounds[variable ^ 1] > 0) {
      this.fail(cause, token);
      this.conflictVariable = variable;
      return false;
    }
    if (this.size === this.variable.length) this.grow();
    const entry = this.size++;
    this.variable[entry] = variable;
    this.value[entry] = value;
    this.old[entry] = bounds[variable];
    this.previous[entry] = this.latest[variable];
    this.levelOf[entry] = this.level;
    this.cause[entry] = cause;
    this.token[entry] = token;
    this.scanned[entry] = 0;
    bounds[variable] = value;
    this.latest[variable] = entry;
    return true;
  }

  fail(cause: number, token: number): false {
    this.conflictVariable = NONE;
    this.conflictCause = cause;
    this.conflictToken = token;
    return false;
  }

  /** The first entry that made a true fact true, or NONE if it always was. */
  entryOf(variable: number, value: number): number {
    let entry = this.latest[variable];
    while (entry >= 0 && this.old[entry] >= value) entry = this.previous[entry];
    return entry;
  }

  /** The bound just before an entry was made. */
  boundBefore(variable: number, position: number): number {
    let bound = this.bounds[variable];
    for (let entry = this.latest[variable]; entry >= position; entry = this.previous[entry]) bound = this.old[entry];
    return bound;
  }

  /** The number of entries at this level and below. */
  endOf(level: number): number {
    return level < this.level ? this.marks[3 * level] : this.size;
  }

  /** Makes room for `count` notes, and returns the place of the first. */
  reserveNotes(count: number): number {
    const place = this.noteCount;
    this.noteCount += count;
    if (this.noteCount > this.notes.length) this.notes = grown(this.notes, this.noteCount);
    return place;
  }

  assign(target: Reversible, value: number): void {
    if (this.level > 0) {
      this.saved.push(target);
      this.savedValues.push(target.value);
    }
    target.value = value;
  }

  openLevel(): void {
    const mark = 3 * this.level++;
    if (mark + 3 > this.marks.length) this.marks = grown(this.marks, mark + 3);
    this.marks[mark] = this.size;
    this.marks[mark + 1] = this.noteCount;
    this.marks[mark + 2] = this.saved.length;
  }

  backtrack(level: number): void {
    this.undo(this.marks[3 * level]);
    this.noteCount = this.marks[3 * level + 1];
    while (this.saved.length > this.marks[3 * level + 2]) this.saved.pop()!.value = this.savedValues.pop()!;
    this.level = level;
  }

  /** Takes back every entry from `size` on. Their fields stay readable until they are overwritten. */
  undo(size: number): void {
    const { bounds, latest, variable, old, previous } = this;
    for (let entry = this.size - 1; entry >= size; entry--) {
      bounds[variable[entry]] = old[entry];
      latest[variable[entry]] = previous[entry];
    }
    this.size = size;
  }

  private grow(): void {
    const length = this.size + 1;
    this.variable = grown(this.variable, length);
    this.value = grown(this.value, length);
    this.old = grown(this.old, length);
    this.previous = grown(this.previous, length);
    this.levelOf = grown(this.levelOf, length);
    this.cause = grown(this.cause, length);
    this.token = grown(this.token, length);
    this.scanned = grown(this.scanned, length);
  }
}
