import { describe, expect, test } from 'vitest';
import { checkPlugin, ConformanceError } from '../../../src/plugin/testing/index.js';
import { apart, follows, overload } from '../../support/sample-plugins.js';

function failureOf(plugin, options = {}) {
  try {
    checkPlugin(plugin, options);
  } catch (error) {
    if (error instanceof ConformanceError) return error;
    throw error;
  }
  throw new Error('The kit passed it.');
}

describe('a plugin that is right', () => {
  test.each([follows(), apart(), overload()])('$name passes, and the report shows that it was exercised', (plugin) => {
    const report = checkPlugin(plugin, { cases: 100 });
    expect(report.cases).toBe(100);
    expect(Math.min(report.failures, report.accepted, report.rejected)).toBeGreaterThan(50);
  });

  test('one that only assists may miss an overload', () => {
    expect(checkPlugin(overload('pairs only', 'assists'), { cases: 100 }).rejected).toBeGreaterThan(0);
  });

  test('a seed gives the same cases again, and another seed gives others', () => {
    const [first, again, other] = [1, 1, 2].map((seed) => checkPlugin(follows(), { cases: 20, seed }));
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });
});

describe('a broken plugin', () => {
  test.each([
    ['off by one', follows, 'keeps-solutions', /which check accepts/],
    ['keeps a unit spare', overload, 'keeps-solutions', /is within the capacity/],
    ['one order only', apart, 'keeps-solutions', /which check accepts/],
    ['no watch', follows, 'rejects-violations', /check says: too soon/],
    ['pairs only', overload, 'rejects-violations', /units are in use/],
    ['own variable unwatched', apart, 'rejects-violations', /too close/],
    ['untrue reason', follows, 'true-reasons', /did not hold then/],
    ['explains with present bounds', follows, 'true-reasons', /lazy reason/],
    ['empty reason', follows, 'sufficient-reasons', /gave the reason \[\]/],
    ['wrong for weaker values', follows, 'sufficient-reasons', /asked about/],
    ['takes first bounds for granted', follows, 'sufficient-reasons', /lazy reason \[\]/],
    ['no upper bound for the last start', overload, 'sufficient-reasons', /It failed and gave/],
    ['wrong side of own variable', apart, 'sufficient-reasons', /own\[0\] >= 0/],
    ['remembers a branch', follows, 'no-trace', /a new propagator that meets only/],
    ['shared state', follows, 'no-trace', /only beside another propagator/],
    ['rule of its own', overload, 'capacity-only', /no start at 2/],
    ['short idle time', follows, 'idle-time', /idleTime is 0/],
    ['throws', follows, 'protocol', /threw in propagate: unlucky\n.*sample-plugins\.ts/],
    ['fraction', follows, 'protocol', /must be a whole number/],
    ['task for variable', follows, 'protocol', /is not a variable/],
    ['stale lazy reason', follows, 'protocol', /not from this call of propagate/],
    ['silent failure', follows, 'protocol', /returned false without a reason/],
    ['no answer', follows, 'protocol', /must return true or false/],
    ['goes on after failure', follows, 'protocol', /after the solver had answered false/],
    ['late watch', follows, 'protocol', /only while the propagator is made/],
    ['changes its parameters', follows, 'protocol', /read only property 'gap'/],
    ['unnamed activity', follows, 'protocol', /which no parameter with format "activity" names/],
    ['Boolean check', follows, 'protocol', /check must return a sentence/],
    ['misspelt parameter', follows, 'protocol', /A gap of undefined/],
  ])('with the flaw "%s" is caught', (flaw, make, rule, message) => {
    const error = failureOf(make(flaw));
    expect(error.message).toMatch(message);
    expect(error.rule).toBe(rule);
  });

  test('that loops for ever is stopped', () => {
    expect(failureOf(follows('loops'), { timeoutMs: 200 }).rule).toBe('terminates');
  });

  test.each([1, 2, 3, 4, 5])('is shown on a smallest case, whatever the seed (%i)', (seed) => {
    const lines = failureOf(overload('keeps a unit spare'), { seed }).message.split('\n');
    expect(lines.filter((line) => line.startsWith('  '))).toEqual([
      '  capacity 1',
      expect.stringMatching(/^ {2}[A-D]: duration 1, demand 1, start 0( to \d)?$/),
    ]);
  });
});

describe('the parameters of the cases', () => {
  const coded = {
    ...follows(),
    params: { ...follows().params, required: ['code'] },
    validate: (params) => (params.code === 'open sesame' ? follows().validate(params) : 'wrong code'),
  };

  test("come from the author's generator where the schema is not enough", () => {
    expect(failureOf(coded)).toMatchObject({ rule: 'testable', message: expect.stringContaining('sampleParams') });
    const sampleParams = ({ activities, integer, pick }) => ({
      code: 'open sesame',
      first: pick(activities),
      second: pick(activities),
      gap: integer(0, 3),
    });
    expect(checkPlugin(coded, { cases: 30, sampleParams }).narrowings).toBeGreaterThan(0);
  });

  test('may name only the activities of the case', () => {
    const sampleParams = () => ({ first: 'A', second: 'roof', gap: 1 });
    expect(failureOf(follows(), { sampleParams }).message).toMatch(/params\.second is not one of the sampler's/);
  });

  test('cover references, alternatives, maps keyed by id, tuples and long lists', () => {
    const seen = [];
    const activity = { $ref: '#/definitions/activity' };
    const params = {
      definitions: { activity: { type: 'string', format: 'activity' } },
      required: ['crew', 'pair', 'mode', 'step'],
      properties: {
        crew: { type: 'array', items: activity, minItems: 5, uniqueItems: true },
        pair: { type: 'array', items: [{ const: 'at' }, { type: 'number', exclusiveMinimum: 2 }] },
        mode: { oneOf: [{ enum: ['a', 'b'] }, { type: 'boolean' }] },
        step: { type: 'integer', multipleOf: 15, minimum: 20 },
        weights: { type: 'object', propertyNames: activity, additionalProperties: { type: ['integer', 'null'] } },
      },
    };
    const plugin = {
      ...follows(),
      params,
      validate: undefined,
      idleTime: undefined,
      describe: (given) => `Case ${seen.push(given)}.`,
      check: () => undefined,
      propagator: () => ({ propagate: () => true }),
    };
    checkPlugin(plugin, { cases: 20 });
    expect(new Set(seen.map(({ mode }) => typeof mode))).toEqual(new Set(['string', 'boolean']));
    expect(seen.some(({ weights = {} }) => Object.keys(weights).length > 1)).toBe(true);
  });

  test('that cannot be small get starts to match', () => {
    const sampleParams = ({ integer }) => ({ first: 'A', second: 'B', gap: integer(480, 490) });
    expect(checkPlugin(follows(), { cases: 50, sampleParams }).accepted).toBeGreaterThan(0);
    expect(failureOf(follows('off by one'), { sampleParams }).rule).toBe('keeps-solutions');
  });

  test('that never allow a schedule do not count as a pass', () => {
    const never = {
      ...follows(),
      check: () => 'never',
      propagator: (_, __, solver) => ({ propagate: () => solver.fail([]) }),
    };
    expect(failureOf(never, { cases: 10 }).rule).toBe('testable');
  });
});
