import { Random } from './random.js';
import { type Box, copyBox, type PlacedFact, type ReferenceSolver } from './reference-solver.js';
import type { Subject } from './subject.js';

/** A box with more schedules than this is sampled. Four activities with a dozen times each stay within it. */
const MAX_SCHEDULES = 25_000;
/** The same where the plugin's own variables matter, since each schedule then needs a propagator of its own. */
const MAX_COMPLETED_SCHEDULES = 400;
const MAX_COMPLETIONS = 32;
/** How far beyond the case's windows every time is tried. */
const MARGIN = 3;

/** Calls `visit` for each way to take one value from each list, or for `limit` random ones, until it gives a result. */
export function findAmong<T>(
  choices: readonly (readonly number[])[],
  limit: number,
  visit: (values: readonly number[]) => T | undefined,
): T | undefined {
  const total = choices.reduce((product, { length }) => product * length, 1);
  const random = total > limit ? new Random(total) : undefined;
  const values = choices.map(() => 0);
  for (let turn = 0; turn < Math.min(total, limit); turn++) {
    let rest = turn;
    for (let place = 0; place < choices.length; place++) {
      const list = choices[place];
      values[place] = random ? random.pick(list) : list[rest % list.length];
      rest = Math.floor(rest / list.length);
    }
    const found = visit(values);
    if (found !== undefined) return found;
  }
  return undefined;
}

export function range(min: number, max: number): number[] {
  return Array.from({ length: Math.max(0, max - min + 1) }, (_, offset) => min + offset);
}

export function restricted(box: Box, facts: readonly PlacedFact[]): Box {
  const narrow = copyBox(box);
  for (const { place, bound, value } of facts) {
    narrow[bound][place] = (bound === 'min' ? Math.max : Math.min)(narrow[bound][place], value);
  }
  return narrow;
}

/**
 * Finds solutions by trying schedules. A solution is a schedule that `check` accepts, with any values of the plugin's
 * own variables that its propagator accepts for that schedule.
 */
export class BruteForce {
  /** All that a reason may take for granted: starts from 0 up, and own variables within the range that they were given. */
  readonly everything: Box;
  readonly #count: number;
  readonly #nearTimes: readonly number[];
  readonly #accepted = new Map<string | number, boolean>();
  readonly #completions = new Map<string | number, number[][]>();
  readonly #emptyBoxes: Box[] = [];

  constructor(
    private readonly subject: Subject,
    initial: Box,
  ) {
    const { activities } = subject.given;
    this.#count = activities.length;
    this.everything = copyBox(initial);
    this.everything.min.fill(0, 0, this.#count);
    this.everything.max.fill(Infinity, 0, this.#count);
    const near = activities.flatMap(({ min, max }) => range(Math.max(0, min - MARGIN), max + MARGIN));
    this.#nearTimes = [...new Set([...range(0, MARGIN), ...near])].sort((a, b) => a - b);
  }

  /** A solution within the box. It lists own variables only if the box restricts them. */
  solutionIn(box: Box): number[] | undefined {
    if (box.min.some((min, place) => min > box.max[place])) return undefined;
    if (this.#emptyBoxes.some((empty) => isWithin(box.min, empty) && isWithin(box.max, empty))) return undefined;
    const { min, max } = this.everything;
    const restrictsOwn = range(this.#count, min.length - 1).some(
      (at) => box.min[at] > min[at] || box.max[at] < max[at],
    );
    const limit = restrictsOwn ? MAX_COMPLETED_SCHEDULES : MAX_SCHEDULES;
    const found = findAmong(this.timesIn(box), limit, (starts) => {
      if (!this.accepts(starts)) return undefined;
      return restrictsOwn ? this.completions(starts).find((values) => isWithin(values, box)) : [...starts];
    });
    if (!found) this.#emptyBoxes.push(box);
    return found;
  }

  /** For each start, the times worth trying: all near the case's own, the edges of the box, and some far away. */
  timesIn({ min, max }: Box): number[][] {
    const last = this.#nearTimes[this.#nearTimes.length - 1];
    return range(0, this.#count - 1).map((place) => {
      // Far away, the activities can stand in one order, in the opposite one, or together.
      const far = [last + 100 * (place + 1), last + 2000 - 100 * place, last + 3000];
      const times = new Set([...this.#nearTimes, min[place], max[place], ...far]);
      return [...times].filter((time) => min[place] <= time && time <= max[place] && time < Infinity);
    });
  }

  accepts(starts: readonly number[]): boolean {
    return remembered(this.#accepted, starts, () => this.subject.accepts(starts));
  }

  /** The full assignments with these starts that a new propagator lets through, up to a limit. */
  completions(starts: readonly number[]): number[][] {
    return remembered(this.#completions, starts, () => {
      const found: number[][] = [];
      complete(this.subject.instantiate({ min: [...starts], max: [...starts] }), found);
      return found;
    });
  }
}

function complete(solver: ReferenceSolver, found: number[][]): void {
  if (found.length >= MAX_COMPLETIONS || !solver.propagate()) return;
  const saved = solver.save();
  const { min, max } = saved.box;
  const place = min.findIndex((value, at) => value < max[at]);
  if (place < 0) return void found.push(min);
  const middle = Math.floor((min[place] + max[place]) / 2);
  solver.decide({ place, bound: 'max', value: middle });
  complete(solver, found);
  solver.restore(saved);
  solver.decide({ place, bound: 'min', value: middle + 1 });
  complete(solver, found);
}

function isWithin(values: readonly number[], { min, max }: Box): boolean {
  return values.every((value, place) => min[place] <= value && value <= max[place]);
}

function remembered<T>(memory: Map<string | number, T>, starts: readonly number[], compute: () => T): T {
  const isSmall = starts.length <= 4 && starts.every((start) => start < 4096);
  const key = isSmall ? starts.reduce((digits, start) => digits * 4096 + start, 0) : starts.join();
  let value = memory.get(key);
  if (value === undefined) memory.set(key, (value = compute()));
  return value;
}
