/** What people enter. Plans are immutable: an event gives a new plan that shares every item it did not touch. */

export interface Plan {
  readonly name: string;
  readonly resources: readonly Resource[];
  readonly activities: readonly Activity[];
  readonly constraints: readonly Constraint[];
  readonly settings?: Settings;
}

export interface Resource {
  readonly id: string;
  readonly name?: string;
  readonly capacity: number;
}

/** Amounts by id. Ids are users' text, `__proto__` included: read with `Object.hasOwn` or `Object.entries`. */
export type Amounts = Readonly<Record<string, number>>;

export interface Activity {
  readonly id: string;
  readonly name?: string;
  /** 0 makes a milestone, which uses no resource whatever it demands. */
  readonly duration: number;
  readonly demands: Amounts;
}

export const POLICIES = ['SHORTEST', 'STEADIEST'] as const;
export type Policy = (typeof POLICIES)[number];

export const STRATEGIES = ['LEARNING', 'PAIR_REPAIR'] as const;
export type Strategy = (typeof STRATEGIES)[number];

export const PAIR_HEURISTICS = ['MAX_SUM_ENERGY', 'MAX_SUM_DURATION', 'MIN_DOM', 'MIN_DEG_DOM'] as const;
export type PairHeuristic = (typeof PAIR_HEURISTICS)[number];

/** How a plan is solved. */
export interface Settings {
  /** Default: SHORTEST. */
  readonly policy?: Policy;
  /** Default: LEARNING. */
  readonly strategy?: Strategy;
  /** How PAIR_REPAIR chooses its next pair. Default: MAX_SUM_ENERGY. */
  readonly pairHeuristic?: PairHeuristic;
  /** Default: 10. */
  readonly timeLimitSeconds?: number;
  /** Resource propagators switched on or off, by plugin name. One that is not listed follows its own default. */
  readonly propagators?: Readonly<Record<string, boolean>>;
}

export const LINKS = ['FS', 'SS', 'FF', 'SF'] as const;
export type Link = (typeof LINKS)[number];

interface Relation {
  readonly id: string;
  readonly from: string;
  readonly to: string;
  readonly minLag?: number;
  readonly maxLag?: number;
}

/** The linked point of `to`, less that of `from`, is within the lags. */
export interface Precedence extends Relation {
  readonly kind: 'PRECEDENCE';
  readonly link?: Link;
}

/** The two share at least one unit, and the end of `from` less the start of `to` is within the lags. */
export interface Overlap extends Relation {
  readonly kind: 'OVERLAP';
}

/** In one order or the other, the gap between the two is within the lags. */
export interface Disjunction extends Relation {
  readonly kind: 'DISJUNCTION';
}

export interface Window {
  readonly id: string;
  readonly kind: 'WINDOW';
  readonly activity: string;
  readonly earliestStart?: number;
  readonly latestStart?: number;
  readonly earliestFinish?: number;
  readonly latestFinish?: number;
}

export interface Deadline {
  readonly id: string;
  readonly kind: 'DEADLINE';
  readonly at: number;
}

/** Capacity is lower by `amount` (by default, all of it) in [start, end). Outages add up, down to 0. */
export interface Outage {
  readonly id: string;
  readonly kind: 'OUTAGE';
  readonly resource: string;
  readonly start: number;
  readonly end: number;
  readonly amount?: number;
}

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

export interface PluginConstraint {
  readonly id: string;
  readonly kind: 'PLUGIN';
  readonly plugin: string;
  readonly params: Json;
}

export type Constraint = Precedence | Overlap | Disjunction | Window | Deadline | Outage | PluginConstraint;

/** Start times by activity id. */
export type Starts = ReadonlyMap<string, number>;
