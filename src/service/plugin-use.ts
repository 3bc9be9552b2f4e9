/** Which plugins a plan or an edit involves, and a guard for the little of their code that runs on this thread. */
import { createContext, Script } from 'node:vm';
import type { ConstraintInput, PlanEvent } from '../model/event.js';
import type { Plan } from '../model/plan.js';
import type { Registry } from '../plugin/registry.js';
import { PluginError } from '../plugin/errors.js';
import type { PluginVersion } from './interface/schedules.js';
import { SolverFailure } from './workers/solvers.js';

const DEADLINE_MS = 3_000;
const sandbox = createContext({});
const call = new Script('run()');

export function constraintPlugins(constraints: readonly ConstraintInput[]): string[] {
  const names = new Set<string>();
  for (const constraint of constraints) if (constraint.kind === 'PLUGIN') names.add(constraint.plugin);
  return [...names];
}

export function eventPlugins(events: readonly PlanEvent[]): string[] {
  return constraintPlugins(events.flatMap((event) => ('constraint' in event ? [event.constraint] : [])));
}

/** Those that take part in solving the plan. */
export function planPlugins(registry: Registry, plan: Plan): string[] {
  const installed = Object.entries(plan.settings?.propagators ?? {}).filter(
    ([name]) => registry.get(name)?.kind === 'resource',
  );
  const propagators = registry.resourcePlugins(Object.fromEntries(installed));
  return [...propagators.map(({ name }) => name), ...constraintPlugins(plan.constraints)];
}

export function versionsOf(registry: Registry, names: readonly string[]): PluginVersion[] {
  return names.flatMap((name) => registry.get(name) ?? []).map(({ name, version }) => ({ name, version }));
}

/**
 * Runs work that calls the `validate` or `check` of these plugins. One that throws, or loops for ever, fails the work
 * with a `SolverFailure` instead of stopping the server. Plugins are trusted: the context is there for its timeout alone.
 *
 * @param items How many things the work goes through. Our own code gets time for them on top of the deadline.
 */
export function guarded<T>(plugins: readonly string[], items: number, run: () => T): T {
  try {
    if (plugins.length === 0) return run();
    sandbox.run = run;
    return call.runInContext(sandbox, { timeout: DEADLINE_MS + Math.ceil(items / 10) }) as T;
  } catch (cause) {
    if (cause instanceof PluginError) throw new SolverFailure('PLUGIN_FAILED', cause.message, cause.plugin, { cause });
    if ((cause as { code?: unknown }).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw cause;
    const message = `plugin ${plugins.map((name) => `"${name}"`).join(' or ')} did not finish checking in time`;
    throw new SolverFailure('PLUGIN_FAILED', message, plugins.length === 1 ? plugins[0] : undefined, { cause });
  } finally {
    sandbox.run = undefined;
  }
}
