import {
  type DocumentNode,
  type FragmentDefinitionNode,
  getNamedType,
  getNullableType,
  type GraphQLNamedType,
  type GraphQLSchema,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import type { Marks } from './fields.js';

const DEFAULT_LIST_SIZE = 10;

/**
 * The cost of a document's dearest operation: each field's own, plus that of its selection times the expected length
 * of its list. The document need not be valid. Each fragment is priced once, so this takes linear time.
 */
export function costOf(schema: GraphQLSchema, document: DocumentNode): number {
  const fragments = new Map<string, FragmentDefinitionNode | number>();
  for (const node of document.definitions)
    if (node.kind === Kind.FRAGMENT_DEFINITION) fragments.set(node.name.value, node);

  const ofSet = (set: SelectionSetNode | undefined, type: GraphQLNamedType | null | undefined): number =>
    set?.selections.reduce((sum, selection) => sum + ofSelection(selection, type), 0) ?? 0;

  const ofFragment = (name: string): number => {
    const fragment = fragments.get(name) ?? 0;
    if (typeof fragment === 'number') return fragment;
    // A cycle is for validation to report.
    fragments.set(name, 0);
    const cost = ofSet(fragment.selectionSet, schema.getType(fragment.typeCondition.name.value));
    fragments.set(name, cost);
    return cost;
  };

  const ofSelection = (node: SelectionNode, parent: GraphQLNamedType | null | undefined): number => {
    if (node.kind === Kind.FRAGMENT_SPREAD) return ofFragment(node.name.value);
    if (node.kind === Kind.INLINE_FRAGMENT) {
      return ofSet(node.selectionSet, node.typeCondition ? schema.getType(node.typeCondition.name.value) : parent);
    }
    const field = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[node.name.value] : undefined;
    if (!field) return 1 + ofSet(node.selectionSet, undefined);
    const { cost = 1, listSize = DEFAULT_LIST_SIZE } = field.extensions as Marks;
    const times = isListType(getNullableType(field.type)) ? listSize : 1;
    return cost + times * ofSet(node.selectionSet, getNamedType(field.type));
  };

  return Math.max(
    0,
    ...document.definitions.map((node) =>
      node.kind === Kind.OPERATION_DEFINITION ? ofSet(node.selectionSet, schema.getRootType(node.operation)) : 0,
    ),
  );
}
