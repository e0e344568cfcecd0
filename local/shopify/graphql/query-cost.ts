import { type DocumentNode, Kind, type OperationDefinitionNode, type SelectionSetNode } from "graphql";

const MUTATION_COST = 10;

/** Shopify's pricing: scalars are free, an object is 1, and a mutation 10. */
export function queryCost(document: DocumentNode, operation: OperationDefinitionNode): number {
  function costOf({ selections }: SelectionSetNode, mutations: boolean): number {
    let total = 0;
    for (const selection of selections) {
      if (selection.kind === Kind.FRAGMENT_SPREAD) {
        const fragment = document.definitions
          .filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION)
          .find(({ name }) => name.value === selection.name.value);
        if (fragment) total += costOf(fragment.selectionSet, mutations);
      } else if (selection.kind === Kind.INLINE_FRAGMENT) {
        total += costOf(selection.selectionSet, mutations);
      } else if (selection.selectionSet && mutations) {
        total += MUTATION_COST;
      } else if (selection.selectionSet) {
        total += 1 + costOf(selection.selectionSet, false);
      }
    }
    return total;
  }
  return Math.max(1, costOf(operation.selectionSet, operation.operation === "mutation"));
}
