import * as z from "zod";
import { definitionFrom } from "../api/content/definition-from.ts";
import { type Definition, fieldDefinition, type MetaobjectHandle } from "../api/content/entries.ts";
import type { ShopifyClient } from "./admin-api.ts";
import { pageOf } from "./connection.ts";
import { capabilities, withStatus } from "./metaobjects.ts";
import { QUERIES } from "./queries.ts";

/** Of 50 each. It bounds the CPU of one request, since every app in a shop can add definitions. */
const MAX_PAGES = 10;

const definition = z
  .object({
    type: z.string(),
    name: z.string(),
    capabilities: z.object({ publishable: z.object({ enabled: z.boolean() }) }),
    fieldDefinitions: z.array(
      fieldDefinition.extend({ type: z.object({ name: z.string() }).transform(({ name }) => name) }),
    ),
  })
  .transform(
    ({ capabilities, fieldDefinitions: fields, ...names }): Definition => ({
      ...names,
      publishable: capabilities.publishable.enabled,
      fields,
    }),
  );
const listData = z.object({ metaobjectDefinitions: pageOf(definition) });

const shape = z.object({
  type: z.string(),
  capabilities,
  fields: z.array(fieldDefinition.pick({ key: true, type: true })),
});
const shapeData = z.object({ metaobjectByHandle: shape.nullable(), metaobjects: z.object({ nodes: z.array(shape) }) });

/** A shop's, up to MAX_PAGES of them. It takes the scope read_metaobject_definitions. */
export async function getDefinitions(
  shopify: ShopifyClient,
): Promise<{ definitions: Definition[]; complete: boolean }> {
  const definitions: Definition[] = [];
  let after: string | undefined;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const found = await shopify({ document: QUERIES.definitionList, variables: { after }, data: listData });
    const { nodes, next } = found.metaobjectDefinitions;
    definitions.push(...nodes);
    if (!next) return { definitions, complete: true };
    after = next;
  }
  return { definitions, complete: false };
}

/** From one of the type's entries. Undefined if it has none. */
export async function inferDefinition(
  shopify: ShopifyClient,
  handle: MetaobjectHandle,
): Promise<Definition | undefined> {
  const found = await shopify({ document: QUERIES.metaobjectShape, variables: handle, data: shapeData });
  const entry = found.metaobjectByHandle ?? found.metaobjects.nodes[0];
  return entry && definitionFrom(withStatus(entry));
}
