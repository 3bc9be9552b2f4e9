/** Plans and events from outside, checked by the model and by the plugins. */
import { applyEvents } from '../model/apply.js';
import type { PlanEvent } from '../model/event.js';
import { parseEvent, parsePlan } from '../model/parse.js';
import type { Plan } from '../model/plan.js';
import { resolveEvents } from '../model/resolve.js';
import type { Registry } from '../plugin/registry.js';
import { asStored } from './arguments.js';
import { constraintPlugins, eventPlugins, guarded } from './plugin-use.js';

export function validPlan(registry: Registry, value: unknown): Plan {
  const plan = asStored(parsePlan(asStored(value)));
  checkPlugins(registry, plan);
  return plan;
}

/** For a plan that the model has checked already. */
export function checkPlugins(registry: Registry, plan: Plan): void {
  const plugins = constraintPlugins(plan.constraints);
  if (plugins.length === 0 && !plan.settings?.propagators) return;
  guarded(plugins, plan.activities.length + plan.constraints.length, () => parsePlan(plan, registry));
}

/** The events as they are stored, and the plan that they give. */
export function validEdit(
  registry: Registry,
  plan: Plan,
  values: readonly unknown[],
): { events: PlanEvent[]; plan: Plan } {
  const parsed = asStored(values).map((value) => parseEvent(value));
  const removes = parsed.some(({ type }) => type === 'removeActivity' || type === 'removeResource');
  const plugins = new Set([...eventPlugins(parsed), ...(removes ? constraintPlugins(plan.constraints) : [])]);
  const items = parsed.length + plan.constraints.length;
  const events = asStored(guarded([...plugins], items, () => resolveEvents(plan, parsed, registry)));
  return { events, plan: applyEvents(plan, events) };
}
