import type { Plan, PluginConstraint, Settings } from './plan.js';

/** What the model needs to know of the installed plugins. The registry implements it. */
export interface Catalog {
  has(plugin: string): boolean;
  /** Throws an `InputError` if the plugin is unknown, the parameters break its schema, or they name an unknown id. */
  validate(constraint: PluginConstraint, exists: (kind: ItemKind, id: string) => boolean): void;
  /** Throws an `InputError` if a switch names no resource propagator, or leaves none that enforces capacity. */
  validateSwitches(propagators: NonNullable<Settings['propagators']>): void;
  /**
   * The constraint once an activity or resource is gone: the same object if it does not name it (or if its plugin is
   * missing), a smaller one, or undefined if it goes too.
   */
  without(constraint: PluginConstraint, kind: ItemKind, id: string): PluginConstraint | undefined;
  /** As `without`, but does not ask whether what is left is valid, and so runs none of the plugin's code. */
  remainder(constraint: PluginConstraint, kind: ItemKind, id: string): PluginConstraint | undefined;
  /** One sentence about the constraint, using the plan's names. */
  describe(constraint: PluginConstraint, plan: Plan): string;
}

export type ItemKind = 'activity' | 'resource';
