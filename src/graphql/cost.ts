import {
  type DocumentNode,
  type FragmentDefinitionNode,
  getNamedType,
  getNullableType,
  type GraphQLNamedType,
  type GraphQLSchema,
  isInterfaceType,
  isIntrospectionType,
  isListType,
  isObjectType,
  Kind,
  SchemaMetaFieldDef,
  type SelectionNode,
  type SelectionSetNode,
  TypeMetaFieldDef,
} from 'graphql';
import type { Marks } from './fields.js';

const DEFAULT_LIST_SIZE = 10;
/** Prices the usual introspection query at about half of the limit. */
const META_LIST_SIZE = 8;

const META_FIELDS = new Map([SchemaMetaFieldDef, TypeMetaFieldDef].map((field) => [field.name, field]));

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
    const fields = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields() : undefined;
    const field = META_FIELDS.get(node.name.value) ?? fields?.[node.name.value];
    if (!field) return 1 + ofSet(node.selectionSet, undefined);
    const usualSize = parent && isIntrospectionType(parent) ? META_LIST_SIZE : DEFAULT_LIST_SIZE;
    const { cost = 1, listSize = usualSize } = field.extensions as Marks;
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
