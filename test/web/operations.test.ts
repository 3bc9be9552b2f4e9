import { readdirSync, readFileSync } from 'node:fs';
import { buildSchema, NoUnusedFragmentsRule, parse, specifiedRules, validate } from 'graphql';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

// The types notice a field that is gone only where its value is used, and never a wrong argument.
test('every operation of the page is valid against schema.graphql', () => {
  const files = readdirSync(new URL('../../src/web', import.meta.url), { recursive: true }).filter((name) =>
    /\.tsx?$/.test(name),
  );
  const texts = files.flatMap((name) =>
    [...read(`src/web/${name}`).matchAll(/graphql\(\s*`([^`]+)`/g)].map(([, text]) => text),
  );
  expect(texts.length).toBeGreaterThan(30);
  const rules = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule);
  expect(validate(buildSchema(read('schema.graphql')), parse(texts.join('\n')), rules).map(String)).toEqual([]);
});
