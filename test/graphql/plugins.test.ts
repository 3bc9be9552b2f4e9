import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { pluginSource, writeFiles } from '../support/plugin-files.js';
import { KITCHEN } from '../support/server-plans.js';
import { testServer } from '../support/server.js';

let server, admin;
beforeAll(async () => {
  server = await testServer({ pluginTimeoutMs: 1000, workerMemoryMb: 96 });
  admin = server.admin;
});
afterAll(() => server.close());

const reload = async () =>
  (await admin.request('mutation { reloadPlugins { plugins { name } problems } }')).reloadPlugins;

function install(name, source) {
  writeFiles({ [`${name}.mjs`]: source }, join(server.data, 'plugins'));
  return reload();
}

const SCHEDULE = `schedule {
  status makespan outdated entries { activityId start } failure { message plugin } conflict { constraintIds sentences }
}`;

const editor = (projectId) => async (name, fields) =>
  (await admin.mutate(name, { projectId, ...fields }, SCHEDULE)).schedule;
const waiting = (plugin) => ({ id: 'wait', plugin, params: { activity: 'tile', time: 20 } });

test('a plugin from outside is loaded into a running server, is obeyed, is named in a conflict, and leaves no trace', async () => {
  const edit = editor(await admin.importPlan(KITCHEN));
  await expect(edit('addPluginConstraint', waiting('not-before'))).rejects.toMatchObject({ code: 'UNKNOWN_PLUGIN' });
  await install('not-before', pluginSource('not-before'));
  const { plugins } = await admin.request('{ plugins { name kind paramsSchema enforcesCapacity } }');
  expect(plugins.find(({ name }) => name === 'not-before')).toMatchObject({
    kind: 'CONSTRAINT',
    paramsSchema: { required: ['activity', 'time'] },
  });
  await expect(edit('addPluginConstraint', { ...waiting('not-before'), params: { activity: 'tile' } })).rejects.toThrow(
    'time',
  );

  const obeyed = await edit('addPluginConstraint', waiting('not-before'));
  expect(obeyed).toMatchObject({ status: 'OPTIMAL', makespan: 24 });
  expect(obeyed.entries).toContainEqual({ activityId: 'tile', start: 20 });

  const { conflict } = await edit('addDeadline', { id: 'deadline', at: 15 });
  expect(conflict.constraintIds.sort()).toEqual(['deadline', 'wait']);
  expect(conflict.sentences).toContain('"Tile" waits until 20.');

  expect(await edit('removePluginConstraint', { id: 'wait' })).toMatchObject({ status: 'OPTIMAL', makespan: 9 });
});

test.each([
  ['throws', 'throw new Error("out of cheese")', /out of cheese/],
  ['loops', 'for (;;);', /too long/],
  ['fills-the-heap', 'for (const kept = []; ; ) kept.push(new Array(50_000).fill(0.5))', /memory|too long/],
  [
    'hoards-buffers',
    'const kept = []; while (kept.length < 300) kept.push(Buffer.alloc(2 ** 20, 1)); for (;;);',
    /memory|too long/,
  ],
  ['exits', 'process.exit(1)', /ended the thread/],
  ['enforces-nothing', 'return true', /`check` rejects/],
])('a plugin that %s fails its own project’s solve and nothing else', async (name, body, cause) => {
  await install(name, pluginSource(name, `propagator: () => ({ propagate() { ${body} } }),`));
  const [edit, editOther] = [editor(await admin.importPlan(KITCHEN)), editor(await admin.importPlan(KITCHEN))];

  const failed = await edit('addPluginConstraint', waiting(name));
  expect(failed).toMatchObject({ status: 'UNKNOWN', outdated: true, makespan: 9, failure: { plugin: name } });
  expect(failed.failure.message).toContain(name);
  expect(failed.failure.message).toMatch(cause);

  expect(await editOther('updateActivity', { id: 'tile', duration: 5 })).toMatchObject({
    status: 'OPTIMAL',
    makespan: 10,
  });
  expect(await edit('removeConstraint', { id: 'wait' })).toMatchObject({
    status: 'OPTIMAL',
    makespan: 9,
    failure: null,
  });
});

test('a project whose plugin is gone still opens and says what it lacks, and a broken file is reported', async () => {
  await install('passing', pluginSource('passing'));
  const projectId = await admin.importPlan(KITCHEN);
  await editor(projectId)('addPluginConstraint', waiting('passing'));

  expect((await install('passing', 'export default {')).problems).toEqual([expect.stringContaining('passing.mjs')]);
  rmSync(join(server.data, 'plugins', 'passing.mjs'));
  const project = await admin.project(projectId, 'missingPlugins constraints { sentence } schedule { makespan }');
  expect(project).toMatchObject({ missingPlugins: ['passing'], schedule: { makespan: 24 } });
  expect(project.constraints.at(-1).sentence).toContain('passing');
  expect(await editor(projectId)('removeConstraint', { id: 'wait' })).toMatchObject({ status: 'OPTIMAL', makespan: 9 });
});
