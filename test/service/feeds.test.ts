import { describe, expect, it, vi } from 'vitest';
import { editFeed } from '../../src/service/feeds/edit-feed.js';
import { describeOnEitherDatabase, newFolder } from '../support/databases.js';
import { bestResult, resultWith } from '../support/scripted-solvers.js';
import { lasts, projectOn, readUntil, serviceOn } from '../support/services.js';

const first = async (feed) => (await (await feed).next()).value;
const names = (people) => people.map(({ user }) => user.name);

describeOnEitherDatabase('feeds', (newDatabase) => {
  it('gives a snapshot and then every edit, with no gap, while edits race with it', async () => {
    const { service, id, edit } = await projectOn(newDatabase());
    const feeds = [];
    await Promise.all(
      [1, 2, 3, 4, 5, 6].map((n) => edit(lasts('c', n)).then(() => feeds.push(service.feeds.edits(id)))),
    );
    await edit(lasts('c', 7));
    for (const feed of feeds) {
      const [snapshot, ...edits] = await readUntil(await feed, ({ revision }) => revision === 8);
      expect(snapshot).toMatchObject({ kind: 'SNAPSHOT', reload: false });
      expect(snapshot.plan.activities[2].duration).toBe(snapshot.revision - 1);
      expect(edits.map(({ edit }) => edit.events)).toEqual(
        edits.map((_, index) => [lasts('c', snapshot.revision + index)]),
      );
    }
  });

  it('resumes edits exactly after a restart, and tells a reader from the future to reload', async () => {
    const database = newDatabase();
    const { service: earlier, admin, id, edit } = await projectOn(database);
    for (const duration of [1, 2, 4]) await edit(lasts('c', duration));
    const open = await earlier.feeds.edits(id, 4);
    const waiting = open.next();
    await earlier.close();
    expect((await waiting).done).toBe(true);

    const { service } = await serviceOn(database);
    const [resumed, ahead] = [await service.feeds.edits(id, 2), await service.feeds.edits(id, 5)];
    await service.edits.commit(admin, id, [lasts('c', 5)]);
    const updates = await readUntil(resumed, ({ revision }) => revision === 5);
    expect(updates.map(({ kind, revision }) => `${kind} ${revision}`)).toEqual(['EDIT 3', 'EDIT 4', 'EDIT 5']);
    expect(await first(ahead)).toMatchObject({ kind: 'SNAPSHOT', reload: true });
  });

  it('shows each person once, for as long as they have a feed open', async () => {
    const { service, admin, id } = await projectOn(newDatabase());
    const { user } = await service.users.create({ name: 'viewer' });
    const watcher = await service.feeds.presence(admin, id);
    expect(names(await first(watcher))).toEqual(['Administrator']);
    const windows = [await service.feeds.presence(user, id), await service.feeds.presence(user, id)];
    const both = await first(watcher);
    expect(names(both)).toEqual(['Administrator', 'viewer']);
    expect(both.map(({ connections }) => connections)).toEqual([1, 2]);
    await windows[1].return();
    expect(await first(watcher)).toMatchObject([{ connections: 1 }, { connections: 1, since: both[1].since }]);
    expect(names(await service.feeds.present(id))).toEqual(['Administrator', 'viewer']);
    await windows[0].return();
    expect(names(await first(watcher))).toEqual(['Administrator']);
  });

  it('ends with an error when the project is deleted, and quietly when its reader leaves', async () => {
    const { service, id } = await projectOn(newDatabase());
    const [leaving, staying] = [await service.feeds.edits(id, 1), await service.feeds.edits(id, 1)];
    const waiting = [leaving.next(), staying.next().catch(({ code }) => code)];
    await leaving.return();
    await service.projects.delete(id);
    expect(await Promise.all(waiting)).toEqual([{ done: true, value: undefined }, 'NOT_FOUND']);
  });
});

describe('feeds', () => {
  it('lets a slow reader skip progress, and never a final schedule', async () => {
    const { service, solvers, id, edit } = await projectOn(newFolder());
    const [quick, slow] = [await service.feeds.schedules(id), await service.feeds.schedules(id)];
    solvers.hold();
    await edit(lasts('c', 1));
    const solve = await solvers.next();
    for (const c of [9, 8]) {
      solve.progress(resultWith(solve, { a: 0, b: 2, c }));
      await readUntil(quick, ({ schedule }) => schedule.valid.makespan === c + 1);
    }
    solve.finish(bestResult(solve));
    await readUntil(quick, ({ schedule }) => schedule.final);
    const updates = await readUntil(slow, ({ schedule }) => schedule.revision === 2);
    expect(updates.map(({ schedule }) => [schedule.revision, schedule.final])).toEqual([
      [1, true],
      [2, true],
    ]);
  });

  it('holds a bounded backlog for a stalled reader, who can still follow by changes alone', async () => {
    const { service, id, solved } = await projectOn(newFolder());
    const feed = await service.feeds.schedules(id);
    const entries = new Map((await first(feed)).changes().entries.map((entry) => [entry.activityId, entry]));
    await solved({ type: 'removeActivity', id: 'b' });
    let last;
    for (let count = 0; count < 20; count++) last = await solved(lasts('c', 1 + (count % 2)));

    const updates = await readUntil(feed, ({ schedule }) => schedule === last);
    expect(updates).toHaveLength(16);
    for (const update of updates) {
      const changes = update.changes();
      for (const activityId of changes.removed) entries.delete(activityId);
      for (const entry of changes.entries) entries.set(entry.activityId, entry);
    }
    expect([...entries.values()]).toEqual(last.valid.entries());
    expect(updates.at(-1).changes()).toEqual({ entries: [{ activityId: 'c', start: 2, end: 4 }], removed: [] });
  });

  it('sends a snapshot instead of more than a thousand edits', async () => {
    const live = { revision: 1_002, listen: () => vi.fn(), planAt: async () => 'plan', revisionAt: async () => 'edit' };
    expect(await first(editFeed(live, 2))).toMatchObject({ kind: 'EDIT', revision: 3 });
    expect(await first(editFeed(live, 1))).toMatchObject({ kind: 'SNAPSHOT', revision: 1_002, reload: true });
  });
});
