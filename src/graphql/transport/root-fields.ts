import { type GraphQLSchema, Kind, type OperationDefinitionNode } from 'graphql';

/** For the log: the schema's own names, never text that a client made up. */
export function rootFields(schema: GraphQLSchema, operation: OperationDefinitionNode): string[] {
  const known = schema.getRootType(operation.operation)?.getFields() ?? {};
  return operation.selectionSet.selections.flatMap((node) =>
    node.kind === Kind.FIELD && node.name.value in known ? [node.name.value] : [],
  );
}
