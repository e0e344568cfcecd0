import { GraphQLError } from "graphql";
import type { MetaobjectDefinition } from "../metaobjects/definitions.ts";
import { type Metaobject, numericId, present } from "../metaobjects/read.ts";
import { searchFilter } from "../metaobjects/search-syntax.ts";
import { findDefinition, reaches, type Viewer } from "../metaobjects/viewer.ts";
import { type Connection, type PageArgs, paginate } from "./pagination.ts";

export interface ListArgs extends PageArgs {
  type: string;
  query?: string | null;
  sortKey?: string | null;
}

/** The id breaks ties. */
const SORT_VALUES = new Map<string, (metaobject: Metaobject) => string>([
  ["id", () => ""],
  ["type", ({ type }) => type],
  ["updated_at", ({ updatedAt }) => updatedAt],
  ["display_name", ({ displayName }) => displayName.toLowerCase()],
]);

export function listMetaobjects(args: ListArgs, viewer: Viewer): Connection<Metaobject> {
  const sortKey = args.sortKey ?? "id";
  const sortValue = SORT_VALUES.get(sortKey);
  if (!sortValue) throw new GraphQLError(`"${sortKey}" is not a sort key of metaobjects.`);
  const definition = findDefinition(viewer, args.type);
  const indexed = definition
    ? viewer.world.index.entries(viewer.shop, definition.type).map((entry) => present(definition, entry))
    : [];
  const found = indexed.filter(searchFilter(args.query ?? ""));
  return paginate(found, args, sortKey, (node) => ({ id: numericId(node), value: sortValue(node) }));
}

export function listDefinitions(args: PageArgs, viewer: Viewer): Connection<object> {
  const nodes = viewer.shop.definitions
    .filter((definition) => reaches(viewer, definition))
    .map((definition) => presentDefinition(definition, viewer));
  return paginate(nodes, args, "definitions", (_node, id) => ({ id, value: "" }));
}

export function readDefinition({ type }: { type: string }, viewer: Viewer): object | null {
  const definition = findDefinition(viewer, type);
  return definition ? presentDefinition(definition, viewer) : null;
}

function presentDefinition(definition: MetaobjectDefinition, { world, shop }: Viewer): object {
  const { type, name, displayNameKey, publishable, fields } = definition;
  return {
    type,
    name,
    displayNameKey,
    capabilities: { publishable: { enabled: publishable } },
    fieldDefinitions: fields.map((field) => ({ ...field, type: { name: field.type } })),
    metaobjectsCount: () => world.index.entries(shop, type).length,
  };
}
