// Writes the types from which gql.tada infers those of the page's operations. They are never committed: every build
// and every check makes them afresh from schema.graphql, so they cannot go stale.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { minifyIntrospection, outputIntrospectionFile } from '@gql.tada/internal';
import { buildSchema, introspectionFromSchema } from 'graphql';

const schema = buildSchema(readFileSync(new URL('../schema.graphql', import.meta.url), 'utf8'));
const introspection = minifyIntrospection(introspectionFromSchema(schema));
const folder = new URL('../src/web/generated/', import.meta.url);
mkdirSync(folder, { recursive: true });
writeFileSync(new URL('schema.d.ts', folder), outputIntrospectionFile(introspection, { fileType: '.d.ts' }));
