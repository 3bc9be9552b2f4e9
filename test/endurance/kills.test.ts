import { expect, it } from 'vitest';
import { describeOnBothDatabases } from '../support/databases.js';
import { ONE_TASK, serve, Writers } from '../support/writers.js';

describeOnBothDatabases('a server that is killed', (newDatabase) => {
  it('loses no acknowledged edit and applies none twice, in 20 kills during concurrent writes', async ({
    annotate,
  }) => {
    const database = newDatabase();
    let server = await serve(database);
    const id = await server.admin.importPlan(ONE_TASK);
    const writers = new Writers(id, () => [server.admin]);
    for (let kill = 0; kill < 20; kill++) {
      await writers.progress(5 + (kill % 7));
      expect(writers.inDoubt.size).toBeGreaterThan(0);
      await server.stop('SIGKILL');
      server = await serve(database);
    }
    await writers.verify(server.admin, id);
    await annotate(`${writers.acknowledged.size} edits were acknowledged`);
  });
});
