import { defineConstraintPlugin } from 'slackline/plugin';
import { ledgersOf } from './changes.js';
import { params, type StockParams, validate } from './params.js';
import { Shortage } from './shortage.js';

export default defineConstraintPlugin<StockParams>({
  name: 'stock',
  version: '1.0.0',
  description: 'A stock, such as material or cash, that activities consume when they start and produce when they end.',
  params,
  validate,

  describe({ name, initial = 0, minimum = 0, maximum, activities, deliveries = [] }, names) {
    const shown = activities.slice(0, 3).map(({ activity }) => names.activity(activity));
    if (activities.length > 3) shown.push(`${activities.length - 3} more`);
    const users = new Intl.ListFormat('en-GB').format(shown);
    const supply = ['', ' and gets 1 delivery'][deliveries.length] ?? ` and gets ${deliveries.length} deliveries`;
    const range =
      maximum === undefined ? `must not fall below ${minimum}` : `must stay between ${minimum} and ${maximum}`;
    return `The stock${name ? ` of ${name}` : ''} for ${users}, which starts at ${initial}${supply}, ${range}.`;
  },

  check({ initial = 0, minimum = 0, maximum = Infinity, activities, deliveries = [] }, plan) {
    const changes = new Map<number, number>();
    const add = (time: number, amount: number): unknown => changes.set(time, (changes.get(time) ?? 0) + amount);
    for (const { time, amount } of deliveries) add(time, amount);
    for (const { activity, consumes = 0, produces = 0 } of activities) {
      add(plan.activity(activity).start, -consumes);
      add(plan.activity(activity).end, produces);
    }
    let level = initial;
    for (const [time, amount] of [...changes].sort(([a], [b]) => a - b)) {
      level += amount;
      if (level < minimum) return `the stock is ${level} at time ${time}, below its minimum of ${minimum}`;
      if (level > maximum) return `the stock is ${level} at time ${time}, above its maximum of ${maximum}`;
    }
    return undefined;
  },

  idleTime: ({ deliveries = [] }) => deliveries.reduce((last, { time }) => Math.max(last, time), 0),

  propagator(stock, plan, solver) {
    const ledgers = ledgersOf(stock, plan);
    // Backwards, the initial level is the final one, which no schedule changes.
    if (ledgers.some(({ initial }) => initial < 0)) return { propagate: () => solver.fail([]) };

    for (const { activity } of stock.activities) solver.watch(plan.activity(activity).start);
    const shortages = ledgers.map((ledger, id) => new Shortage(id, ledger, solver));
    return {
      propagate: () => shortages.every((shortage) => shortage.propagate()),
      explain(why, id, time, index) {
        for (const { variable, bound, value } of shortages[id].explain(why, time, index)) {
          if (bound === 'min') why.atLeast(variable, value);
          else why.atMost(variable, value);
        }
      },
    };
  },
});
