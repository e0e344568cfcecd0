import {
  type DocumentNode,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from "graphql";

const MUTATION_COST = 10;
const CONNECTION_COST = 2;
const CONNECTION_PLUMBING = new Set(["edges", "pageInfo"]);

/** Shopify's pricing: scalars are free, an object is 1, a mutation 10, and a connection grows with its page size. */
export function queryCost(
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
): number {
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
        const inner = costOf(selection.selectionSet, false);
        const first = selection.arguments?.find(({ name }) => name.value === "first");
        if (first) total += CONNECTION_COST + inner * pageFactor(Number(valueFromASTUntyped(first.value, variables)));
        else total += inner + (CONNECTION_PLUMBING.has(selection.name.value) ? 0 : 1);
      }
    }
    return total;
  }
  return Math.max(1, costOf(operation.selectionSet, operation.operation === "mutation"));
}

function pageFactor(size: number): number {
  return Math.floor(2 * Math.log(Math.max(size || 0, 2)));
}
