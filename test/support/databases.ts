import { describe } from 'vitest';
import { writeFiles } from './plugin-files.js';
import { describeWithPostgres } from './postgres.js';

/** An empty data folder, which goes when the test ends. */
export const newFolder = () => ({ folder: writeFiles({}) });

/** Runs one suite on both databases. `define` gets a function that gives the location of an empty one. */
export function describeOnBothDatabases(name, define) {
  describe(`${name}, on SQLite`, () => define(newFolder));
  describeWithPostgres(`${name}, on PostgreSQL`, (cluster) => define(() => ({ url: cluster.newSchema() }), cluster));
}
