import type { Plan, Starts } from '../model/plan.js';
import { originOf, type Problem, type Rule } from '../model/problem.js';
import { describeConstraint, describeResource } from '../model/sentences.js';
import type { Suspects } from './encoding/encoding.js';
import { Engine } from './engine.js';
import type { Conflict } from './result.js';
import type { Clock } from './search/clock.js';
import type { Environment } from './environment.js';

/** One test may take this share of the time that is left, so that a hard one does not starve the rest. */
const SHARE_PER_TEST = 0.4;

/**
 * Narrows suspects that have no schedule down to a set of which each member is needed (the paper's section 4.4).
 *
 * Each member in turn is left out. If there is still no schedule, the new proof names a smaller set to go on with;
 * otherwise the member stays. The tests run on a kernel of their own, so the project's keeps what it has learned.
 * Rules whose origin is null are given, and never part of the set. So are `cases`: the set rules out each of them.
 */
export function minimiseConflict(
  plan: Plan,
  problem: Problem,
  suspects: Suspects,
  { registry, onPlugin }: Environment,
  clock: Clock,
  cases: readonly (readonly Rule[])[] = [[]],
): Conflict {
  const engine = new Engine(registry, onPlugin);
  const settings = { propagators: plan.settings?.propagators };
  const kept = { constraints: new Set(suspects.constraints), resources: new Set(suspects.resources) };
  let { rules } = problem;
  let witness: Starts | undefined;
  let minimal = true;

  /** What it rests on that no case has a schedule, if that can be shown. */
  function refute(trial: Problem): Suspects | undefined {
    const needed = { constraints: new Set<string>(), resources: new Set<string>() };
    for (const supposed of cases) {
      engine.update({ ...trial, rules: trial.rules.concat(supposed) }, settings);
      const { status, best } = engine.solve({ clock, settings, previous: witness, upTo: 'ANY' });
      if (best) witness = engine.nameTimes(best.starts);
      if (status === 'UNKNOWN') minimal = false;
      if (status !== 'INFEASIBLE') return undefined;
      gather(needed, engine.suspects());
    }
    return needed;
  }

  for (const members of [kept.resources, kept.constraints]) {
    for (const id of [...members]) {
      if (!members.has(id)) continue;
      if (clock.isUp()) {
        minimal = false;
        break;
      }
      members.delete(id);
      const isKept = (rule: Rule) => originOf(rule) === null || kept.constraints.has(originOf(rule)!);
      const resources = problem.resources.filter((resource) => kept.resources.has(resource.id));
      const trial = rules.filter(isKept);
      const needed = clock.within(SHARE_PER_TEST, () => refute({ jobs: problem.jobs, resources, rules: trial }));
      if (needed) {
        intersect(kept.constraints, needed.constraints);
        intersect(kept.resources, needed.resources);
        rules = trial;
      } else {
        members.add(id);
      }
    }
  }

  const constraints = plan.constraints.filter(({ id }) => kept.constraints.has(id));
  const resources = plan.resources.filter(({ id }) => kept.resources.has(id));
  return {
    constraints: constraints.map(({ id }) => id),
    resources: resources.map(({ id }) => id),
    minimal,
    sentences: [
      ...constraints.map((constraint) => describeConstraint(plan, constraint, registry)),
      ...resources.map((resource) => describeResource(plan, resource)),
    ],
  };
}

function intersect(members: Set<string>, needed: ReadonlySet<string>): void {
  for (const id of members) if (!needed.has(id)) members.delete(id);
}

export function gather(into: { constraints: Set<string>; resources: Set<string> }, more: Suspects): void {
  for (const id of more.constraints) into.constraints.add(id);
  for (const id of more.resources) into.resources.add(id);
}
