import { GraphQLError } from "graphql";
import { z } from "zod";
import { parseJson } from "../metaobjects/field-types.ts";

const MAX_PAGE_SIZE = 250;

export interface PageArgs {
  first?: number | null;
  after?: string | null;
  reverse?: boolean | null;
}

export interface Connection<Node> {
  nodes: Node[];
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
}

const position = z.strictObject({ sort: z.string(), id: z.number(), value: z.string() });
type Position = z.infer<typeof position>;

/** A cursor is a place in one order, so it outlives its node, and means nothing in another order. */
export function paginate<Node>(
  nodes: Node[],
  { first, after, reverse }: PageArgs,
  sort: string,
  place: (node: Node, index: number) => Omit<Position, "sort">,
): Connection<Node> {
  if (typeof first !== "number") throw new GraphQLError("you must provide one of first or last");
  if (first > MAX_PAGE_SIZE) throw new GraphQLError(`first cannot exceed ${MAX_PAGE_SIZE}.`);
  if (first < 0) throw new GraphQLError("first must not be negative.");
  const start = typeof after === "string" ? readCursor(after, sort) : undefined;

  const compare = (a: Position, b: Position): number =>
    (a.value.localeCompare(b.value, "en") || a.id - b.id) * (reverse ? -1 : 1);
  const rest = nodes
    .map((node, index) => ({ node, at: { sort, ...place(node, index) } }))
    .filter(({ at }) => !start || compare(at, start) > 0)
    .sort((a, b) => compare(a.at, b.at));
  const page = rest.slice(0, first);
  const last = page.at(-1);
  return {
    nodes: page.map(({ node }) => node),
    pageInfo: {
      hasNextPage: rest.length > first,
      endCursor: last ? Buffer.from(JSON.stringify(last.at)).toString("base64") : null,
    },
  };
}

function readCursor(cursor: string, sort: string): Position {
  const { data } = position.safeParse(parseJson(Buffer.from(cursor, "base64").toString()));
  if (data?.sort !== sort) throw new GraphQLError("Invalid cursor for current pagination sort.");
  return data;
}
