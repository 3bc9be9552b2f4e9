// Writes test/store/fixtures/release-VERSION.db with the built code. Run it once for each release: a fixture is never
// written again, because every later release must open it as it is.
import { createHash } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadRegistry } from '../dist/src/plugin/load.js';
import { openService } from '../dist/src/service/open.js';
import { SolverPool } from '../dist/src/service/workers/pool.js';
import { backUp } from '../dist/src/store/backup.js';
import { openStore } from '../dist/src/store/open.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const EDITOR_TOKEN = 'slt_the-token-of-the-editor-in-the-fixture';
const after = (from, to) => ({ id: `${from}-${to}`, kind: 'PRECEDENCE', from, to });
const KITCHEN = {
  name: 'Kitchen',
  resources: [{ id: 'crew', capacity: 1 }],
  activities: [
    { id: 'strip', duration: 2, demands: { crew: 1 } },
    { id: 'tile', duration: 4, demands: { crew: 1 } },
    { id: 'paint', duration: 3, demands: { crew: 1 } },
  ],
  constraints: [after('strip', 'tile'), after('strip', 'paint')],
};

async function writeHistory(service) {
  const { administrator, edits, schedules } = service;
  const { id } = await service.projects.create(administrator, KITCHEN);
  const { user, token } = await service.users.create({ name: 'editor' });
  await service.sharing.setRole(id, user.id, 'EDITOR');
  await service.sharing.invite(administrator, id, { role: 'VIEWER' });
  await service.history.setBaseline(administrator, id, 'Tender');

  const solved = async (commit) => schedules.waitFor(id, (await commit).number);
  const edit = (events, options) => solved(edits.commit(user, id, events, options));
  const note = 'The plaster is worse than we thought';
  await edit([{ type: 'updateActivity', id: 'strip', duration: 3 }], { note, idempotencyKey: 'first edit' });
  const { repairs } = await edit([{ type: 'addConstraint', constraint: { id: 'due', kind: 'DEADLINE', at: 9 } }]);
  const index = repairs.findIndex(({ kind }) => kind === 'EXTEND_DEADLINE');
  await solved(edits.applyRepair(user, id, { revision: 3, index }));
  await edit([{ type: 'updateResource', id: 'crew', capacity: 2 }]);
  await solved(edits.undo(user, id, 5));
  const activities = ['tile', 'paint'].map((activity) => ({ activity, family: activity }));
  const params = { resource: 'crew', activities, defaultTime: 1 };
  await edit([
    { type: 'removeConstraint', id: 'due' },
    { type: 'addConstraint', constraint: { id: 'clean', kind: 'PLUGIN', plugin: 'setup-times', params } },
  ]);
  await edit([
    { type: 'setCalendar', calendar: { start: '2027-03-01', timeZone: 'Europe/Paris', unit: 'DAY' } },
    { type: 'addActivity', activity: { id: 'finishes', duration: 0 } },
    { type: 'addActivity', activity: { id: 'inspect', duration: 1, parent: 'finishes' } },
    { type: 'setStatusDate', statusDate: { at: 3 } },
    { type: 'setProgress', id: 'strip', progress: { actualStart: 0, actualFinish: 3 } },
  ]);
  const fork = await service.projects.fork(administrator, id, { revision: 2, name: 'Kitchen, as tendered' });
  await schedules.waitFor(fork.id, 1);
  return token.id;
}

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const database = { folder: mkdtempSync(join(tmpdir(), 'slackline-fixture-')) };
const registry = await loadRegistry();
const solvers = await SolverPool.start({ sources: registry.sources, workers: 1, warmUpMs: 0 });
try {
  const service = await openService({ database, registry, solvers, adminToken: 'not stored' });
  const tokenId = await writeHistory(service).finally(() => service.close());

  // The test needs a token whose secret it knows.
  const store = await openStore(database);
  const hash = createHash('sha256').update(EDITOR_TOKEN).digest('hex');
  await store.write((tables) => tables.token.update({ where: { id: tokenId }, data: { hash } }));
  await store.close();

  mkdirSync('test/store/fixtures', { recursive: true });
  console.log(await backUp(database, `test/store/fixtures/release-${version}.db`));
} finally {
  await solvers.close();
  rmSync(database.folder, { recursive: true });
}
