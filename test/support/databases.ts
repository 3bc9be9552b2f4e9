import { describe, inject } from 'vitest';
import { writeFiles } from './plugin-files.js';
import { describeWithPostgres } from './postgres.js';

/** An empty data folder, which goes when the test ends. */
export const newFolder = () => ({ folder: writeFiles({}) });

function onSqlite(name, define) {
  describe(`${name}, on SQLite`, () => define(newFolder));
}

function onPostgres(name, define) {
  describeWithPostgres(`${name}, on PostgreSQL`, (cluster) => define(() => ({ url: cluster.newSchema() }), cluster));
}

/** Runs one suite on both databases. `define` gets a function that gives the location of an empty one. */
export function describeOnBothDatabases(name, define) {
  onSqlite(name, define);
  onPostgres(name, define);
}

/** The same for the longer suites, of which `npm test` runs the SQLite half and `npm run test:endurance` the other. */
export function describeOnEitherDatabase(name, define) {
  (inject('database') === 'postgresql' ? onPostgres : onSqlite)(name, define);
}
