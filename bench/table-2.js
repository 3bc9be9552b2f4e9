// The paper's Table 2: what a repair saves over a fresh solve, by kind of added relation, for each strategy.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, open, readInstance } from './measuring.js';

const [data] = process.argv.slice(2);

function kindOf({ kind, minLag, maxLag }) {
  if (kind === 'OVERLAP') return 'd';
  return maxLag === undefined ? 'a' : minLag === maxLag ? 'b' : 'c';
}

const lines = readFileSync(join(data, '..', 'scenarios', 'paper-patterson.jsonl'), 'utf8')
  .trim()
  .split('\n');
const scenarios = await Promise.all(
  lines
    .map((line) => JSON.parse(line))
    .map(async ({ file, events }) => ({ plan: await readInstance(data, file), events })),
);

function measure({ plan, events }, strategy) {
  const live = open(plan, { strategy });
  live.solve();
  live.apply(events);
  const repairMs = live.solve().statistics.provedMs;
  const freshMs = open(live.plan, { strategy }).solve().statistics.provedMs;
  return { kind: kindOf(events[0].constraint), repairMs, freshMs };
}

const figures = {};
for (const strategy of ['LEARNING', 'PAIR_REPAIR']) {
  const all = scenarios.map((scenario) => measure(scenario, strategy));
  figures[strategy] = [...'abcd'].map((kind) => {
    const rows = all.filter((row) => row.kind === kind);
    return {
      kind,
      events: rows.length,
      repairMs: median(rows.map(({ repairMs }) => repairMs)),
      freshMs: median(rows.map(({ freshMs }) => freshMs)),
      percentSaved: median(rows.map(({ repairMs, freshMs }) => 100 * (1 - repairMs / freshMs))),
    };
  });
}
console.log(JSON.stringify(figures));
