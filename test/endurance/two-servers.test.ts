import { expect, it } from 'vitest';
import { describeWithPostgres } from '../support/postgres.js';
import { ONE_TASK, serve, Writers } from '../support/writers.js';

const SCHEDULES =
  'subscription ($id: ID!) { scheduleChanged(projectId: $id) { schedule { revision final makespan } } }';

describeWithPostgres('two servers', (cluster) => {
  /** The first has solved the project, and so owns its solver. */
  async function pair() {
    const database = { url: await cluster.newDatabase() };
    const [owner, other] = await Promise.all([serve(database), serve(database)]);
    return { owner, other, id: await owner.admin.importPlan(ONE_TASK) };
  }

  /** Does the harm, edits on one server, and gives the time until a subscriber of another has the final schedule. */
  async function delayAfter(harm, id, writer, reader) {
    const feed = reader.admin.listen(SCHEDULES, { id });
    await feed.until(() => true);
    const began = performance.now();
    await harm();
    const duration = 2 + feed.updates[0].schedule.revision;
    const { revision } = await writer.admin.mutate('updateActivity', { projectId: id, id: 'task', duration });
    const { schedule } = await feed.until((update) => update.schedule.revision === revision && update.schedule.final);
    expect(schedule.makespan).toBe(duration);
    return `${Math.round(performance.now() - began)} ms`;
  }

  const cutListeners = async () => {
    const cut = await cluster.query(
      `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE application_name = 'slackline-listener'`,
    );
    expect(cut.length).toBeGreaterThan(0);
  };

  it('carry an edit on either to a subscriber on the other, with or without their listening connections', async ({
    annotate,
  }) => {
    const { owner, other, id } = await pair();
    for (const [name, harm] of [
      ['undisturbed', () => {}],
      ['LISTEN cut', cutListeners],
    ]) {
      await annotate(
        `${name}: ${await delayAfter(harm, id, owner, other)}, ${await delayAfter(harm, id, other, owner)}`,
      );
    }
  });

  it('go on when the one that owns the solver is killed', async ({ annotate }) => {
    const { owner, other, id } = await pair();
    await annotate(await delayAfter(() => owner.stop('SIGKILL'), id, other, other));
  });

  it('go on when the owner hangs, and agree again when it wakes', async ({ annotate }) => {
    const { owner, other, id } = await pair();
    await annotate(await delayAfter(() => void owner.stop('SIGSTOP'), id, other, other));
    await delayAfter(() => void owner.stop('SIGCONT'), id, owner, other);
    await delayAfter(() => {}, id, other, owner);
  });

  it('lose nothing of concurrent writes on both while listening is cut and the owner is killed', async () => {
    const { owner, other, id } = await pair();
    const edits = other.admin.listen(
      'subscription ($id: ID!) { planChanged(projectId: $id, afterRevision: 1) { revision } }',
      { id },
    );
    const writers = new Writers(id, () => [owner.admin, other.admin]);
    await writers.progress(30);
    await cutListeners();
    await writers.progress(30);
    await owner.stop('SIGKILL');
    await writers.progress(30);
    await writers.verify(other.admin, id);
    await edits.until(({ revision }) => revision === writers.acknowledged.size + 1);
    expect(edits.updates.map(({ revision }) => revision)).toEqual(
      [...writers.acknowledged.values()].sort((a, b) => a - b),
    );
  });
});
