// Writes schema.graphql from the built server.
import { writeFileSync } from 'node:fs';
import { printApiSchema } from '../dist/src/graphql/schema.js';

writeFileSync(new URL('../schema.graphql', import.meta.url), printApiSchema());
