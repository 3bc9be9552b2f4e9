/** The cost limit can only guess how long lists are. This counts them. */
import {
  defaultFieldResolver,
  getNullableType,
  type GraphQLField,
  type GraphQLSchema,
  isIntrospectionType,
  isListType,
  isObjectType,
} from 'graphql';
import type { Context } from './context.js';
import { refusal } from './errors.js';
import { MAX_ITEMS } from './limits.js';

type Field = GraphQLField<unknown, Context, unknown>;

/** Wraps the schema's resolvers of lists in place. */
export function limitItems(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap())) {
    if (!isObjectType(type) || isIntrospectionType(type)) continue;
    for (const field of Object.values(type.getFields()) as Field[])
      if (isListType(getNullableType(field.type))) countItems(field);
  }
}

function countItems(field: Field): void {
  const { resolve = defaultFieldResolver } = field;
  field.resolve = (source, args, context, info) => {
    const count = (list: unknown) => {
      if (Array.isArray(list) && (context.items += list.length) > MAX_ITEMS) {
        throw refusal(
          'LIMIT_EXCEEDED',
          `The answer would hold more than ${MAX_ITEMS} list items. Ask for less at a time.`,
        );
      }
      return list;
    };
    const list = resolve(source, args, context, info);
    return list instanceof Promise ? list.then(count) : count(list);
  };
}
