// Solves a plan, repairs it after a change, and finds the way out of a conflict, all without a server.
//
//   node examples/library.js
import { readFile } from 'node:fs/promises';
import { openScheduler, readPlan } from 'slackline';

const { plan } = await readPlan('kitchen.json', await readFile(new URL('kitchen.json', import.meta.url)));
const scheduler = await openScheduler(plan);

function solve(occasion) {
  const result = scheduler.solve({ timeLimitMs: 5000 });
  console.log(`${occasion}: ${result.status}${result.schedule ? `, makespan ${result.schedule.makespan}` : ''}`);
  return result;
}

solve('At first');
console.log(`  ${scheduler.whyStart('fit').sentence}`);

// The solver stays alive between events, so a repair starts from all that it has learned.
scheduler.apply([{ type: 'updateActivity', id: 'wire', duration: 6 }]);
const { schedule } = solve('With longer wiring');
for (const { sentence } of scheduler.whyMoved(schedule.moves)) console.log(`  ${sentence}`);

scheduler.apply([{ type: 'addConstraint', constraint: { id: 'handover', kind: 'DEADLINE', at: 11 } }]);
const { conflict } = solve('With a deadline');
for (const sentence of conflict.sentences) console.log(`  ${sentence}`);

const [repair] = scheduler.repairs();
console.log(`  Repair: ${repair.sentence}`);
scheduler.apply(repair.events);
solve('Repaired');
