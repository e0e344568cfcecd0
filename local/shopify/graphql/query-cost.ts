import {
  type DocumentNode,
  type FieldNode,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from "graphql";

const MUTATION_COST = 10;
const CONNECTION_COST = 2;

/** Part of an answer. Undefined before the query has run, when everything asked for is taken to exist. */
type Answer = Record<string, unknown> | null | undefined;

/**
 * Shopify's pricing: scalars are free, an object is 1, a connection 2 and its nodes, and a mutation 10 with the
 * objects directly in its payload. Given the `answer`, it is the cost of what was returned.
 */
export function queryCost(
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown> | undefined,
  answer?: Answer,
): number {
  function objectsIn(selectionSet: SelectionSetNode | undefined): FieldNode[] {
    return (selectionSet?.selections ?? []).flatMap((selection) => {
      if (selection.kind === Kind.FIELD) return selection.selectionSet ? [selection] : [];
      if (selection.kind === Kind.INLINE_FRAGMENT) return objectsIn(selection.selectionSet);
      const fragment = document.definitions
        .filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION)
        .find(({ name }) => name.value === selection.name.value);
      return objectsIn(fragment?.selectionSet);
    });
  }

  function sum(
    { selectionSet }: FieldNode | OperationDefinitionNode,
    parent: Answer,
    price: (field: FieldNode, value: Answer) => number,
  ): number {
    if (parent === null) return 0;
    return objectsIn(selectionSet).reduce(
      (total, field) => total + price(field, parent?.[(field.alias ?? field.name).value] as Answer),
      0,
    );
  }

  function objectCost(field: FieldNode, value: Answer): number {
    const first = field.arguments?.find(({ name }) => name.value === "first");
    // A plain list is priced as one object, however long it is.
    if (!first) return 1 + sum(field, Array.isArray(value) ? undefined : value, objectCost);
    const asked = Math.max(0, Number(valueFromASTUntyped(first.value, variables) ?? 0));
    const nodesCost = (child: FieldNode, nodes: Answer): number =>
      child.name.value === "nodes" ? (Array.isArray(nodes) ? nodes.length : asked) * objectCost(child, undefined) : 0;
    return CONNECTION_COST + sum(field, value, nodesCost);
  }

  function mutationCost(field: FieldNode, payload: Answer): number {
    return MUTATION_COST + sum(field, payload, (child, value) => objectCost(child, value) - 1);
  }

  return Math.max(1, sum(operation, answer, operation.operation === "mutation" ? mutationCost : objectCost));
}
