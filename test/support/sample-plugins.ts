/** Small plugins that are right, unless they are given a flaw by name. */
import {
  atLeast,
  atMost,
  checkCapacity,
  defineConstraintPlugin,
  defineResourcePlugin,
} from '../../src/plugin/index.js';

const activity = { type: 'string', format: 'activity' };
const identity = { version: '1.0.0', description: 'For tests.' };

const pair = {
  ...identity,
  params: {
    type: 'object',
    required: ['first', 'second', 'gap'],
    properties: { first: activity, second: activity, gap: { type: 'integer', minimum: 0 } },
  },
  validate: ({ first, second }) => (first === second ? 'the two must differ' : undefined),
  describe: ({ first, second }, names) => `${names.activity(first)} and ${names.activity(second)} keep a gap.`,
  idleTime: ({ gap }) => gap,
};

/** The second activity starts at least `gap` after the first ends. The lower bound is explained lazily. */
export function follows(flaw?: string) {
  let sharedDistance = 0;
  return defineConstraintPlugin({
    ...pair,
    name: 'follows',
    ...(flaw === 'short idle time' && { idleTime: ({ gap }) => Math.max(0, gap - 1) }),
    ...(flaw === 'misspelt parameter' && { describe: ({ gaps }) => `A gap of ${gaps}.` }),
    check({ first, second, gap }, plan) {
      if (flaw === 'Boolean check') return true;
      return plan.activity(second).start < plan.activity(first).end + gap ? 'too soon' : undefined;
    },
    propagator(params, plan, solver) {
      const [a, b] = [plan.activity(params.first).start, plan.activity(params.second).start];
      const ownDistance = plan.activity(params.first).duration + params.gap;
      sharedDistance = ownDistance;
      const distance = () => (flaw === 'shared state' ? sharedDistance : ownDistance);
      const firstMin = solver.min(a);
      let [highest, kept] = [-1, undefined];
      if (flaw === 'changes its parameters') params.gap = 0;
      if (flaw === 'unnamed activity') plan.activity('other');
      if (flaw !== 'no watch') solver.watch(a, 'min');
      if (flaw !== 'no watch') solver.watch(b, 'max');

      function raise() {
        const earliest = solver.min(a);
        const value = earliest + distance();
        if (flaw === 'off by one') return solver.setMin(b, value + 1, [atLeast(a, earliest)]);
        if (flaw === 'untrue reason') return solver.setMin(b, value, [atLeast(a, earliest + 1)]);
        if (flaw === 'empty reason') return solver.setMin(b, value, []);
        if (flaw === 'fraction') return solver.setMin(b, value - 0.5, [atLeast(a, earliest)]);
        if (flaw === 'task for variable') return solver.setMin(plan.activity(params.second), value, []);
        if (flaw === 'stale lazy reason') return solver.setMin(b, value, (kept ??= solver.lazy(0)));
        if (flaw === 'silent failure' && value > solver.max(b)) return false;
        if (flaw === 'remembers a branch') {
          if (earliest <= highest) return true;
          highest = earliest;
        }
        return solver.setMin(b, value, solver.lazy(value));
      }
      const lower = () => solver.setMax(a, solver.max(b) - distance(), [atMost(b, solver.max(b))]);

      return {
        propagate() {
          if (flaw === 'throws' && solver.min(a) === 3) throw new Error('unlucky');
          while (flaw === 'loops');
          if (flaw === 'late watch') solver.watch(a);
          if (flaw === 'no answer') return void (raise() && lower());
          if (flaw === 'goes on after failure') return [raise(), lower()].every(Boolean);
          return raise() && lower();
        },
        explain(why, set) {
          if (flaw === 'explains with present bounds') return why.atLeast(a, solver.min(a));
          if (flaw === 'wrong for weaker values' && why.value < set) return why.atLeast(a, why.value - distance() - 1);
          if (flaw === 'takes first bounds for granted' && why.min(a) <= firstMin) return;
          why.atLeast(a, why.value - distance());
        },
      };
    },
  });
}

/** The two keep a gap in either order, which a variable of the plugin's own decides. */
export function apart(flaw?: string) {
  return defineConstraintPlugin({
    ...pair,
    name: 'apart',
    check({ first, second, gap }, plan) {
      const [a, b] = [plan.activity(first), plan.activity(second)];
      return a.end + gap <= b.start || b.end + gap <= a.start ? undefined : 'too close';
    },
    propagator({ first, second, gap }, plan, solver) {
      const [a, b] = [plan.activity(first), plan.activity(second)];
      const order = solver.newVariable(flaw === 'one order only' ? 1 : 0, 1);
      for (const variable of [a.start, b.start]) solver.watch(variable);
      if (flaw !== 'own variable unwatched') solver.watch(order);
      const push = (early, late, because) =>
        solver.setMin(late.start, solver.min(early.start) + early.duration + gap, [
          flaw === 'wrong side of own variable' ? atLeast(order, 0) : because,
          atLeast(early.start, solver.min(early.start)),
        ]);
      return {
        propagate() {
          if (solver.min(order) === 1) return push(a, b, atLeast(order, 1));
          return solver.max(order) === 1 || push(b, a, atMost(order, 0));
        },
      };
    },
  });
}

/** Fails when the tasks that must be running at some time exceed the capacity. */
export function overload(flaw?: string, capacity = 'enforces') {
  return defineResourcePlugin({
    ...identity,
    name: 'overload',
    capacity,
    check(resource) {
      const isLate = flaw === 'rule of its own' && resource.tasks.some(({ start }) => start === 2);
      return isLate ? 'no start at 2' : checkCapacity(resource);
    },
    propagator(resource, solver) {
      for (const { start } of resource.tasks) solver.watch(start);
      const room = resource.capacity - Number(flaw === 'keeps a unit spare');
      return {
        propagate() {
          for (const time of resource.tasks.map(({ start }) => solver.max(start))) {
            const running = resource.tasks
              .filter(({ start, duration }) => solver.max(start) <= time && time < solver.min(start) + duration)
              .slice(0, flaw === 'pairs only' ? 2 : undefined);
            if (running.reduce((load, { demand }) => load + demand, 0) <= room) continue;
            return solver.fail(
              running.flatMap(({ start, duration }) => [
                atLeast(start, time - duration + 1),
                ...(flaw === 'no upper bound for the last start' && solver.max(start) >= 9
                  ? []
                  : [atMost(start, time)]),
              ]),
            );
          }
          return true;
        },
      };
    },
  });
}
