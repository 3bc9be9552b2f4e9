import type { Activity, Amounts, Constraint, Resource, Settings } from './plan.js';

/** One change to a plan. */
export type PlanEvent =
  | {
      readonly type: 'addActivity';
      readonly activity: Omit<Activity, 'demands'> & { readonly demands?: Amounts };
      /** Each neighbour adds a precedence with the id `from-to`. */
      readonly predecessors?: readonly string[];
      readonly successors?: readonly string[];
    }
  | {
      readonly type: 'updateActivity';
      readonly id: string;
      /** null removes the name. */
      readonly name?: string | null;
      readonly duration?: number;
      /** Replaces the whole map. */
      readonly demands?: Amounts;
    }
  | { readonly type: 'removeActivity'; readonly id: string }
  | { readonly type: 'addResource'; readonly resource: Resource; readonly demands?: Amounts }
  | { readonly type: 'updateResource'; readonly id: string; readonly name?: string | null; readonly capacity?: number }
  | { readonly type: 'removeResource'; readonly id: string }
  | { readonly type: 'addConstraint'; readonly constraint: Constraint }
  | { readonly type: 'updateConstraint'; readonly constraint: Constraint }
  | { readonly type: 'removeConstraint'; readonly id: string }
  /** Adds or replaces a window with the id `pin:` + the activity's id, which fixes its start. */
  | { readonly type: 'pinActivity'; readonly id: string; readonly start: number }
  | { readonly type: 'unpinActivity'; readonly id: string }
  | { readonly type: 'rename'; readonly name: string }
  /** Changes the settings that it lists; null restores a default. `propagators` replaces the whole map. */
  | { readonly type: 'updateSettings'; readonly settings: { readonly [K in keyof Settings]?: Settings[K] | null } }
  /** Leaves the plan as it is, and has the next schedule pull everything early instead of keeping it in place. */
  | { readonly type: 'compact' };
