/** Plans and events from outside, checked by the model and by the plugins. */
import { applyEvents } from '../model/apply.js';
import { placed } from '../model/errors.js';
import type { ConstraintInput, PlanEvent } from '../model/event.js';
import { parseEvent, parsePlan } from '../model/parse.js';
import type { Plan } from '../model/plan.js';
import { type Placer, resolveEvents, unplaced } from '../model/resolve.js';
import type { Registry } from '../plugin/registry.js';
import { asStored } from './arguments.js';
import type { Context } from './context.js';
import { constraintPlugins, eventConstraints } from './plugin-use.js';

/** To be awaited before this thread validates constraints from outside: see `Solvers.rehearse`. */
export async function rehearse({ registry, solvers }: Context, constraints: readonly ConstraintInput[]): Promise<void> {
  const plugged = constraints
    .filter((constraint) => constraint.kind === 'PLUGIN')
    .filter(({ plugin }) => registry.get(plugin)?.kind === 'constraint');
  if (plugged.length > 0) await solvers.rehearse(plugged);
}

export function rehearseEdit(context: Context, values: readonly unknown[]): Promise<void> {
  const isPlugged = (value: unknown) =>
    (value as { constraint?: ConstraintInput } | null)?.constraint?.kind === 'PLUGIN';
  const place = placeIn(values);
  const events = values.flatMap((value, at) => (isPlugged(value) ? place(at, () => parseEvent(asStored(value))) : []));
  return rehearse(context, eventConstraints(events));
}

/** For events that a caller listed: a refusal says which of several it is about. */
export function placeIn(values: readonly unknown[]): Placer {
  return values.length > 1 ? (index, work) => placed(['events', index], work) : unplaced;
}

export function validPlan(registry: Registry, value: unknown): Plan {
  const plan = asStored(parsePlan(asStored(value)));
  checkPlugins(registry, plan);
  return plan;
}

/** For a plan that the model has checked already. */
export function checkPlugins(registry: Registry, plan: Plan): void {
  if (constraintPlugins(plan.constraints).length > 0 || plan.settings?.propagators) parsePlan(plan, registry);
}

/** The events as they are stored, and the plan that they give. */
export function validEdit(
  registry: Registry,
  plan: Plan,
  values: readonly unknown[],
  place = unplaced,
): { events: PlanEvent[]; plan: Plan } {
  const parsed = asStored(values).map((value, index) => place(index, () => parseEvent(value)));
  const events = asStored(resolveEvents(plan, parsed, registry, place));
  return { events, plan: applyEvents(plan, events) };
}
