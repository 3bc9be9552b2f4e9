import { describe, expect, it } from 'vitest';
import { Kernel } from '../../src/kernel/kernel.js';
import { retract } from '../../src/kernel/retraction.js';
import { Search } from '../../src/kernel/search.js';
import { Sum } from '../../src/kernel/sum.js';
import { NONE } from '../../src/kernel/trail.js';
import { atLeast, atMost, negated, truth, UNBOUNDED, ZERO } from '../../src/kernel/variable.js';
import { Random } from '../support/random-plans.js';
import { seeds } from '../support/solving.js';

function setUp(count, max = UNBOUNDED) {
  const kernel = new Kernel();
  const search = new Search(kernel);
  const variables = Array.from({ length: count }, () => kernel.addVariable(0, max));
  const add = (from, to, weight, guard = NONE) => {
    const premise = kernel.premises.create();
    const edge = kernel.differences.add(from, to, weight, guard, premise);
    const remove = () => {
      kernel.reopen();
      kernel.differences.remove(edge);
      retract(kernel, [premise]);
    };
    return { premise, remove };
  };
  const brancher = { restarts: true, branch: () => (search.decideMostActive() ? 'DECIDED' : 'COMPLETE') };
  const run = (objective, assumptions = []) => search.run({ objective, assumptions, brancher, budget: Infinity });
  return { kernel, search, variables, add, run };
}

describe('differences', () => {
  it('find a loop that gains one unit as a loop, and blame only its edges', () => {
    const { kernel, search, variables, add } = setUp(4);
    const [a, b, c, d] = variables;
    const loop = [add(a, b, 40_000_000), add(b, c, 1), add(c, a, -40_000_000)];
    const bystander = add(c, d, 5);
    expect(search.propagateRoot()).toBe(false);
    expect(kernel.trail.size).toBeLessThan(20);
    expect([...loop, bystander].map(({ premise }) => kernel.refutation.mayHold(premise))).toEqual([
      true,
      true,
      true,
      false,
    ]);
  });

  it('settle a long chain in one step each, in whatever order it was added', () => {
    const { kernel, search, variables, add } = setUp(3000);
    for (let at = variables.length - 1; at > 0; at--) add(variables[at - 1], variables[at], 2);
    search.propagateRoot();
    expect(kernel.trail.min(variables.at(-1))).toBe(5998);
    expect(kernel.trail.size).toBe(2999);
  });

  it('switch off an edge that cannot hold', () => {
    const { kernel, search, variables, add } = setUp(2, 10);
    const guard = kernel.addVariable(0, 1);
    add(variables[0], variables[1], 11, guard);
    search.propagateRoot();
    expect(kernel.trail.max(guard)).toBe(0);
  });
});

describe('retraction', () => {
  it('keeps the bounds that do not rest on the premise, and finds the next best for those that do', () => {
    const { kernel, search, variables, add } = setUp(3);
    const [a, b, c] = variables;
    add(ZERO, a, 5);
    const strong = add(a, b, 10);
    search.propagateRoot();
    add(a, b, 3);
    add(b, c, 1);
    search.propagateRoot();
    strong.remove();
    expect(variables.map((variable) => kernel.trail.min(variable))).toEqual([5, 0, 0]);
    search.propagateRoot();
    expect(variables.map((variable) => kernel.trail.min(variable))).toEqual([5, 8, 9]);
  });

  it('keeps a refutation until one of its own premises goes', () => {
    const { search, variables, add } = setUp(3);
    const [a, b, c] = variables;
    const [, back, other] = [add(a, b, 1), add(b, a, 0), add(a, c, 1)];
    search.propagateRoot();
    other.remove();
    expect(search.propagateRoot()).toBe(false);
    back.remove();
    expect(search.propagateRoot()).toBe(true);
  });
});

describe('the search', () => {
  it('names in a core only the assumptions that clash', () => {
    const { kernel, search, variables, run } = setUp(4, 9);
    const [a, b, c, free] = variables;
    const total = kernel.addVariable(0, UNBOUNDED);
    new Sum(kernel, [a, b, c], total, kernel.premises.create());
    expect(run(atMost(total, 10), [atLeast(a, 6), atLeast(free, 9), atLeast(c, 5)])).toBe('IMPOSSIBLE');
    expect(search.core.map(({ variable }) => variable).sort()).toEqual([a, c]);
    expect(run(atMost(total, 11), [atLeast(a, 6), atLeast(c, 5)])).toBe('SOLVED');
  });

  it('agrees with enumeration as either-or edges come and go, and keeps no nogood that a solution breaks', () => {
    const [count, max] = [5, 5];
    const points = Array.from({ length: (max + 1) ** count }, (_, code) =>
      Array.from({ length: count }, (_, digit) => Math.floor(code / (max + 1) ** digit) % (max + 1)),
    );
    let nogoodsSeen = 0;
    for (const seed of seeds(40)) {
      const random = new Random(seed);
      const { kernel, variables, add, run } = setUp(count, max);
      const choices = [];
      for (let step = 0; step < 20; step++) {
        if (choices.length > 9) for (const edge of choices.splice(random.int(0, 9), 1)[0].edges) edge.remove();
        kernel.reopen();
        const [i, j] = [random.int(0, 2), random.int(3, 4)].map((at) => (at + step) % count);
        const [ahead, behind, guard] = [random.int(1, 3), random.int(1, 3), kernel.addVariable(0, 1)];
        const edges = [
          add(variables[i], variables[j], ahead, guard),
          add(variables[j], variables[i], behind, negated(guard)),
        ];
        choices.push({ i, j, ahead, behind, guard, edges });

        const solutions = points.filter((at) =>
          choices.every(({ i, j, ahead, behind }) => at[j] >= at[i] + ahead || at[i] >= at[j] + behind),
        );
        const limit = random.int(0, max);
        const expected = solutions.some((at) => at[0] <= limit) ? 'SOLVED' : 'IMPOSSIBLE';
        expect(run(atMost(variables[0], limit)), `seed ${seed}, step ${step}`).toBe(expected);

        const nogoods = kernel.nogoods.list();
        nogoodsSeen += nogoods.length;
        for (const at of solutions.slice(0, 50)) {
          const values = new Map(variables.map((variable, index) => [variable, at[index]]));
          for (const { i, j, guard } of choices) values.set(guard, at[j] > at[i] ? truth(guard) : 0);
          const isTrue = ({ variable, value }) =>
            (variable & 1 ? -values.get(variable - 1) : values.get(variable)) >= value;
          expect(
            nogoods.find((facts) => facts.every(isTrue)),
            `seed ${seed}`,
          ).toBeUndefined();
        }
      }
    }
    expect(nogoodsSeen).toBeGreaterThan(100);
  });
});
