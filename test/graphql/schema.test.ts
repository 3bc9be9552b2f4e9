import { readFileSync } from 'node:fs';
import { isIntrospectionType, isSpecifiedScalarType, validateSchema } from 'graphql';
import { expect, test } from 'vitest';
import { apiSchema, printApiSchema } from '../../dist/src/graphql/schema.js';

test('schema.graphql is what `npm run schema` would write', () => {
  expect(readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8')).toBe(printApiSchema());
});

test('the schema is valid', () => {
  expect(validateSchema(apiSchema())).toEqual([]);
});

test('every type, field, argument and enum value has a description', () => {
  const parts = Object.values(apiSchema().getTypeMap())
    .filter((type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type))
    .flatMap((type) => [
      [type.name, type],
      ...[...Object.values(type.getFields?.() ?? {}), ...(type.getValues?.() ?? [])].flatMap((part) => [
        [`${type.name}.${part.name}`, part],
        ...(part.args ?? []).map((arg) => [`${type.name}.${part.name}(${arg.name})`, arg]),
      ]),
    ]);
  expect(parts.length).toBeGreaterThan(500);
  expect(
    parts.filter(([, { description }]) => !description || /undefined/.test(description)).map(([name]) => name),
  ).toEqual([]);
});

test('nothing below a subscription depends on who reads it, so readers may share an answer', () => {
  const reached = new Set();
  const visit = (type) => {
    while (type.ofType) type = type.ofType;
    if (reached.has(type.name)) return;
    reached.add(type.name);
    for (const field of Object.values(type.getFields?.() ?? {})) visit(field.type);
  };
  visit(apiSchema().getSubscriptionType());
  expect(reached).toContain('Entry');
  for (const personal of ['Project', 'Token', 'Invitation']) expect(reached).not.toContain(personal);
});
