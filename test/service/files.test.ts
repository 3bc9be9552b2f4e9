import { expect, it } from 'vitest';
import { newFolder } from '../support/databases.js';
import { NOTHING_FOUND, ScriptedSolvers } from '../support/scripted-solvers.js';
import { deadline, lasts, projectOn, serviceOn, SMALL_PLAN, startsOf } from '../support/services.js';

const upload = (fileName, text, options?) => ({ fileName, bytes: Buffer.from(text), options });
const json = (value, options?) => upload('kitchen.json', JSON.stringify(value), options);

it('imports a plan with its events applied, and reports what it read', async () => {
  const { service, admin } = await serviceOn(newFolder());
  const imported = await service.files.import(admin, json({ ...SMALL_PLAN, events: [lasts('c', 9)] }), {
    name: 'Annex',
  });
  expect(imported).toMatchObject({
    project: { name: 'Annex', revision: 1 },
    revision: { number: 1, kind: 'IMPORT' },
    report: { format: 'JSON', activities: 3, links: { FS: 1 } },
  });
  expect((await service.schedules.waitFor(imported.project.id, 1)).valid.makespan).toBe(11);
});

it('creates nothing from a file that is refused, and names the file', async () => {
  const { service, admin } = await serviceOn(newFolder());
  const constraints = [{ id: 'p', kind: 'PLUGIN', plugin: 'absent', params: {} }];
  await expect(service.files.import(admin, json({ ...SMALL_PLAN, constraints }))).rejects.toThrow(
    /^kitchen.json: .*"absent"/,
  );
  await expect(service.files.import(admin, upload('kitchen.json', '{'))).rejects.toThrow(/^kitchen.json: /);
  expect(await service.projects.count()).toBe(0);
});

it("counts moves from the file's dates, and asks why each task left them", async () => {
  const { service, solvers, admin } = await serviceOn(newFolder());
  const imported = await service.files.import(admin, json({ ...SMALL_PLAN, starts: { a: 0, b: 1, c: 2 } }));
  expect(await imported.movedFromFile()).toBe('the answer');
  const moves = [{ activityId: 'b', from: 1, to: 2 }];
  expect(solvers.ask.mock.calls[0][1]).toEqual({ kind: 'whyMoved', moves });
  expect((await service.schedules.current(imported.project.id)).moves).toEqual(moves);
});

it('applies an edited spreadsheet as one revision, keeping what it cannot hold and what others changed since', async () => {
  const { service, admin, id, edit, latestPlan } = await projectOn(newFolder());
  await edit(deadline(20), { type: 'rename', name: '../Kitchen: "new"' });
  const exported = await service.files.export(id, 'CSV');
  expect(exported.fileName).toBe('Kitchen new.csv');
  const text = Buffer.from(exported.bytes).toString();
  expect((await service.files.importInto(admin, id, upload('copy.csv', text))).revision.number).toBe(2);

  await edit(lasts('a', 1));
  const withoutB = upload('copy.csv', text.replace(/^b,.*\r?\n/m, ''));
  const { revision } = await service.files.importInto(admin, id, withoutB, { baseRevision: 2 });
  expect(revision).toMatchObject({ number: 4, kind: 'IMPORT', events: [{ type: 'removeActivity', id: 'b' }] });
  expect(await latestPlan()).toMatchObject({
    activities: [{ duration: 1 }, { id: 'c' }],
    constraints: [{}, { id: 'due' }],
  });
});

it('takes the dates of a file that changes nothing else, if asked to keep them', async () => {
  const plan = { ...SMALL_PLAN, settings: { policy: 'STEADIEST' } };
  const { service, admin, id } = await projectOn(newFolder(), { plan });
  const shorterC = { ...plan, activities: plan.activities.with(2, { id: 'c', duration: 1 }) };
  await service.files.importInto(admin, id, json(shorterC));
  await service.schedules.waitFor(id, 2);
  const starts = { a: 0, b: 2, c: 4 };
  const { revision } = await service.files.importInto(admin, id, json({ ...shorterC, starts }, { keepDates: true }));
  expect(startsOf(await service.schedules.waitFor(id, revision.number))).toEqual(starts);
});

it('exports no dates for a revision that has no schedule, and says so', async () => {
  const { service, id, solved } = await projectOn(newFolder());
  await solved(deadline(1));
  const [late, earlier] = [await service.files.export(id, 'JSON'), await service.files.export(id, 'JSON', 1)];
  expect([late, earlier].map(({ bytes }) => JSON.parse(Buffer.from(bytes)).starts)).toEqual([
    undefined,
    { a: 0, b: 2, c: 2 },
  ]);
  expect(late.notes).toEqual(['Revision 2 has no schedule, so the file has no start dates.']);
});

it('reads and writes large files in a thread, with the same results and refusals', async () => {
  const { service, admin } = await serviceOn(newFolder(), { solvers: new ScriptedSolvers(() => NOTHING_FOUND) });
  const activities = Array.from({ length: 2_000 }, (_, index) => ({ id: `task ${index}`, duration: 1, demands: {} }));
  const { project } = await service.files.import(admin, json({ activities }));
  expect(JSON.parse(Buffer.from((await service.files.export(project.id, 'JSON')).bytes)).activities).toEqual(
    activities,
  );
  await expect(service.files.import(admin, json({ activities: [...activities, activities[0]] }))).rejects.toMatchObject(
    {
      name: 'InputError',
      code: 'DUPLICATE_ID',
    },
  );
});
