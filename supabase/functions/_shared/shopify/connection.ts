import * as z from "zod";
import { type ApiError, invalidFields } from "../api/api-error.ts";

export interface Page<Node> {
  nodes: Node[];
  /** Null on the last page. */
  next: string | null;
}

const pageInfo = z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() });

/** One page of a GraphQL connection. */
export function pageOf<Node>(node: z.ZodType<Node>): z.ZodType<Page<Node>> {
  return z
    .object({ nodes: z.array(node), pageInfo })
    .transform(({ nodes, pageInfo }) => ({ nodes, next: pageInfo.hasNextPage ? pageInfo.endCursor : null }));
}

export function badCursor(): ApiError {
  return invalidFields([{ field: "after", message: "must be the next_after of this list's page before" }]);
}
