import { defineConstraintPlugin } from 'slackline/plugin';
import { machineOf } from './machine.js';
import { Overload } from './overload.js';
import { params, type SetupParams, setupTimes, validate } from './params.js';
import { Sequence } from './sequence.js';

export default defineConstraintPlugin<SetupParams>({
  name: 'setup-times',
  version: '1.0.0',
  description: 'Activities take turns on a one-unit resource, with a setup between them that depends on their order.',
  params,
  validate,

  describe({ resource, activities }, names) {
    const labels = activities.map(({ activity, family }) => `${names.activity(activity)} (${family})`);
    const shown = labels.length > 3 ? [...labels.slice(0, 3), `${labels.length - 3} more`] : labels;
    const work = resource === undefined ? 'Work' : `Work on ${names.resource(resource)}`;
    const list = new Intl.ListFormat('en-GB').format(shown);
    return `${work} must leave time for a setup from each activity to the next: ${list}.`;
  },

  check(machine, plan) {
    const setup = setupTimes(machine);
    const sequence = machine.activities
      .map(({ activity, family }) => {
        const { start, end } = plan.activity(activity);
        return { activity, family, start, end };
      })
      .filter(({ start, end }) => end > start)
      .sort((a, b) => a.start - b.start);
    for (let place = 1; place < sequence.length; place++) {
      const a = sequence[place - 1];
      const b = sequence[place];
      const gap = b.start - a.end;
      const time = setup(a.family, b.family);
      if (gap < 0) return `"${a.activity}" and "${b.activity}" both run at time ${b.start}`;
      if (gap < time) return `"${b.activity}" starts ${gap} after "${a.activity}" ends, and the setup takes ${time}`;
    }
    return undefined;
  },

  idleTime(machine) {
    const setup = setupTimes(machine);
    const families = [...new Set(machine.activities.map(({ family }) => family))];
    const longest = new Map(families.map((from) => [from, Math.max(...families.map((to) => setup(from, to)))]));
    const waits = machine.activities.map(({ family }) => longest.get(family) ?? 0);
    // No setup follows the last activity.
    return waits.reduce((total, wait) => total + wait, 0) - Math.min(...waits);
  },

  propagator(setups, plan, solver) {
    const machine = machineOf(setups, plan);
    for (const { start } of machine.jobs) solver.watch(start);
    const sequence = new Sequence(machine, solver);
    const overload = new Overload(machine, solver);
    return { propagate: () => sequence.propagate() && overload.propagate() };
  },
});
