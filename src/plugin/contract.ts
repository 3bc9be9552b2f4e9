/**
 * The contract between Slackline and a propagator.
 *
 * 1. Export a plugin as your module's default, through `defineResourcePlugin` or `defineConstraintPlugin`.
 * 2. Write `check`, which judges a finished schedule in the plainest way. It is the definition of your constraint.
 * 3. Write `propagator`, which watches some variables and narrows their bounds.
 *
 * A propagator must:
 * - never remove a schedule that `check` accepts;
 * - fail, once all of its variables are fixed, if `check` would reject them;
 * - give for each narrowing or failure a reason: bounds that hold at that moment and that force the conclusion, given
 *   only this constraint and starts from 0 up;
 * - return false as soon as the solver does;
 * - keep between calls only what is constant, is in a `Cell`, or is checked against the bounds before it is used.
 *
 * No bound is constant, not even an outage's start or one that is read while the propagator is made: an edit may loosen
 * it, so a reason must cite it. Only the range with which a variable of your own was created needs no citing. Every
 * schedule that `check` accepts must leave your own variables some values.
 *
 * Learning, retraction, conflict sets and reasons follow from those reasons. A propagator never sees an edit: when a
 * duration, a demand or a parameter changes, it is discarded and a new one is made.
 */

export const CONTRACT_VERSION = 1;

/** A whole number to be decided, known by its least and greatest possible values. */
export type Variable = number & { readonly brand: 'Variable' };

/** A statement about one bound. Make one with `atLeast` or `atMost`. */
export interface Fact {
  readonly variable: Variable;
  readonly bound: 'min' | 'max';
  readonly value: number;
}

/** A promise to explain later, from `Solver.lazy`. It is good for the current call of `propagate`. */
export type LazyReason = number & { readonly brand: 'LazyReason' };

/** Why a bound holds: a list of facts, or a promise to give them if they are needed. */
export type Reason = readonly Fact[] | LazyReason;

/** A 32-bit whole number that takes its earlier value again when the search backtracks. */
export interface Cell {
  get(): number;
  set(value: number): void;
}

export interface Bounds {
  min(variable: Variable): number;
  max(variable: Variable): number;
}

export interface Solver extends Bounds {
  /** Has `propagate` called whenever that bound (by default, either) moves. Only while the propagator is made. */
  watch(variable: Variable, bound?: 'min' | 'max'): void;
  /** A variable of your own, which the search fixes as it does the starts. Only while the propagator is made. */
  newVariable(min: number, max: number): Variable;
  /** Only while the propagator is made. */
  newCell(initial: number): Cell;

  /** Raises the least value; does nothing if it is that high already. False means that no value is left. */
  setMin(variable: Variable, value: number, reason: Reason): boolean;
  /** Lowers the greatest value; does nothing if it is that low already. False means that no value is left. */
  setMax(variable: Variable, value: number, reason: Reason): boolean;
  /** Reports that the facts of the reason cannot hold together. */
  fail(reason: Reason): false;
  /** Keeps up to four 32-bit whole numbers, which `explain` gets back if this reason is ever needed. */
  lazy(a: number, b?: number, c?: number, d?: number): LazyReason;
}

/** A request for a lazy reason. `min` and `max` give the bounds as they were just before the narrowing or failure. */
export interface Explanation extends Bounds {
  /** The bound to justify. It may be weaker than the one that was set; for a failure it is 0. */
  readonly value: number;
  /** Adds a fact to the reason. */
  atLeast(variable: Variable, value: number): void;
  atMost(variable: Variable, value: number): void;
}

export interface Propagator {
  /** Called once at first, then after a watched bound moves, by its own doing too. False means that it failed. */
  propagate(): boolean;
  /** Needed only with `Solver.lazy`, whose numbers it receives. */
  explain?(why: Explanation, a: number, b: number, c: number, d: number): void;
}

/** Something that occupies [start, start + duration). */
export interface Task {
  readonly start: Variable;
  readonly duration: number;
}

/** A resource with all that takes a share of it. An outage is a task whose start has one possible value. */
export interface ResourceModel {
  readonly id: string;
  readonly capacity: number;
  /** Each has a positive duration, and a demand from 1 to the capacity. */
  readonly tasks: readonly (Task & { readonly demand: number })[];
}

/** A resource in a finished schedule, with the same tasks as its `ResourceModel`. */
export interface ScheduledResource {
  readonly id: string;
  readonly capacity: number;
  readonly tasks: readonly { readonly start: number; readonly end: number; readonly demand: number }[];
}

/** The activities that a constraint's parameters name. Asking for any other is an error. */
export interface PlanModel {
  activity(id: string): Task;
}

/** The same activities in a finished schedule. */
export interface ScheduledPlan {
  activity(id: string): { readonly start: number; readonly end: number };
}

/** What people call things, for sentences. */
export interface Names {
  activity(id: string): string;
  resource(id: string): string;
}

/**
 * A JSON Schema (draft 7). A string or a map's key with `format: 'activity'` or `format: 'resource'` is an id in the plan.
 * When that thing is removed, so is the nearest list item or map entry that holds the id; if there is none, or if the
 * schema or `validate` refuses what remains, the whole constraint is removed.
 */
export type ParamsSchema = Readonly<Record<string, unknown>>;

interface Identity {
  /** The version of this contract that the plugin was written for. The `define` functions fill it in. */
  readonly contract: number;
  /** Lower-case letters, digits and hyphens. */
  readonly name: string;
  readonly version: string;
  readonly description: string;
  /** Cheap propagators run first. A costly one waits for them, and rests while it finds little. Default: cheap. */
  readonly cost?: 'cheap' | 'costly';
}

/** A propagator that is attached to every resource. */
export interface ResourcePlugin extends Identity {
  readonly kind: 'resource';
  /**
   * `enforces`: it deduces from capacity alone, and rejects every overload. `assists`: it deduces from capacity alone,
   * and may miss an overload. Leave it out if the plugin adds a rule of its own.
   */
  readonly capacity?: 'enforces' | 'assists';
  /** Whether projects use it unless they say otherwise. Default: true with `capacity`, false without. */
  readonly onByDefault?: boolean;
  /** Says what is wrong, or returns undefined. */
  check(resource: ScheduledResource): string | undefined;
  /** As for a constraint. Not needed with `capacity`. */
  idleTime?(resource: ResourceModel): number;
  propagator(resource: ResourceModel, solver: Solver): Propagator;
}

/** A new kind of constraint, which users add as `PLUGIN`. */
export interface ConstraintPlugin<Params = unknown> extends Identity {
  readonly kind: 'constraint';
  readonly params: ParamsSchema;
  /** Refuses parameters that fit the schema and still make no sense, by saying what is wrong. */
  validate?(params: Params): string | undefined;
  /** One sentence that says what this constraint requires. */
  describe(params: Params, names: Names): string;
  /** Says what is wrong, or returns undefined. */
  check(params: Params, plan: ScheduledPlan): string | undefined;
  /**
   * The most time, in all, for which this constraint can force every activity to wait: its latest date plus the gaps
   * that it demands. It bounds the search. Without it, proving that there is no schedule can take much longer.
   */
  idleTime?(params: Params): number;
  propagator(params: Params, plan: PlanModel, solver: Solver): Propagator;
}

export type Plugin = ResourcePlugin | ConstraintPlugin;

export function defineResourcePlugin(plugin: Omit<ResourcePlugin, 'contract' | 'kind'>): ResourcePlugin {
  return { ...plugin, contract: CONTRACT_VERSION, kind: 'resource' };
}

export function defineConstraintPlugin<Params>(
  plugin: Omit<ConstraintPlugin<Params>, 'contract' | 'kind'>,
): ConstraintPlugin<Params> {
  return { ...plugin, contract: CONTRACT_VERSION, kind: 'constraint' };
}

export function atLeast(variable: Variable, value: number): Fact {
  return { variable, bound: 'min', value };
}

export function atMost(variable: Variable, value: number): Fact {
  return { variable, bound: 'max', value };
}

/** The `check` of a plugin that deduces from capacity alone. */
export function checkCapacity({ capacity, tasks }: ScheduledResource): string | undefined {
  const changes = new Map<number, number>();
  for (const { start, end, demand } of tasks) {
    changes.set(start, (changes.get(start) ?? 0) + demand);
    changes.set(end, (changes.get(end) ?? 0) - demand);
  }
  let load = 0;
  for (const [time, change] of [...changes].sort(([a], [b]) => a - b)) {
    load += change;
    if (load > capacity) return `${load} units are in use at time ${time}, and the capacity is ${capacity}`;
  }
  return undefined;
}
