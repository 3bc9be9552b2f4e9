import { expect, it } from 'vitest';
import { describeWithPostgres } from '../support/postgres.js';
import { surviveKills } from '../support/writers.js';

describeWithPostgres('a server on PostgreSQL', (cluster) => {
  it('loses no acknowledged edit and applies none twice, in 20 kills during concurrent writes', async () => {
    expect(await surviveKills({ url: await cluster.newDatabase() })).toBeGreaterThan(100);
  });
});
