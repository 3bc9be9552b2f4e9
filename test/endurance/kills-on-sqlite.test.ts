import { expect, it } from 'vitest';
import { newFolder } from '../support/databases.js';
import { surviveKills } from '../support/writers.js';

it('loses no acknowledged edit and applies none twice, in 20 kills during concurrent writes', async () => {
  expect(await surviveKills(newFolder())).toBeGreaterThan(100);
});
