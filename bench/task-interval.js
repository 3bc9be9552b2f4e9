// What task-interval saves where energy decides, and what it costs where it seldom does.
import { geomean, open, readInstances, round, sum } from './measuring.js';
import { workshop } from './plans.js';

const solve = (plan, isOn) => open(plan, { propagators: { 'task-interval': isOn } }).solve({ timeLimitMs: 10_000 });

/** Each plan is solved both ways in a row, and which way goes first alternates. */
function compare(plans) {
  const sides = { on: [], off: [] };
  for (const [at, plan] of plans.entries()) {
    for (const side of at % 2 ? ['on', 'off'] : ['off', 'on']) sides[side].push(solve(plan, side === 'on'));
  }
  const figures = (results) => ({
    proved: results.filter(({ status }) => status === 'OPTIMAL').length,
    conflicts: sum(results.map(({ statistics }) => statistics.conflicts)),
    seconds: round(sum(results.map(({ statistics }) => statistics.provedMs)) / 1000),
    geomeanMs: round(geomean(results.map(({ statistics }) => statistics.provedMs))),
  });
  const isCut = ({ statistics }, at) => sides.off[at].statistics.conflicts >= 10 * Math.max(1, statistics.conflicts);
  return {
    plans: plans.length,
    conflictsCutTenfold: sides.on.filter(isCut).length,
    on: figures(sides.on),
    off: figures(sides.off),
  };
}

const workshops = compare(Array.from({ length: 10 }, (_, seed) => workshop(10, seed)));
const j30 = compare(await readInstances(process.argv[2], 'j30'));
console.log(JSON.stringify({ workshops, j30 }));
