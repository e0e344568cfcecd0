import { buildSchema, parse, validate } from "graphql";
import { expect, test } from "vitest";
import { adminSchema } from "../../local/shopify/graphql/schema.ts";
import { storefrontSchema } from "../../local/shopify/graphql/storefront-api.ts";
import { QUERIES } from "../../supabase/functions/_shared/shopify/queries.ts";
import { loadShopifySchema } from "./real-schema.ts";

const real = await loadShopifySchema("admin");

/** A line for each type, enum value, field and argument, with its type. */
function members(schema) {
  return Object.values(schema.getTypeMap()).flatMap((type) => [
    `${type.constructor.name} ${type}`,
    ...(type.getValues?.() ?? []).map((value) => `${type}.${value.name}`),
    ...Object.values(type.getFields?.() ?? {}).flatMap((field) => [
      `${type}.${field.name}: ${field.type}`,
      ...(field.args ?? []).map((arg) => `${type}.${field.name}(${arg.name}: ${arg.type})`),
    ]),
  ]);
}

function invented(schema, shopifys = real) {
  const realMembers = new Set(members(shopifys));
  return members(schema).filter((member) => !realMembers.has(member));
}

test.each(Object.entries(QUERIES))("%s is valid for Shopify and for the simulator", (_name, query) => {
  expect(validate(real, parse(query))).toEqual([]);
  expect(validate(adminSchema, parse(query))).toEqual([]);
});

test("everything in the simulator's schema is in Shopify's, with the same type", () => {
  expect(members(adminSchema)).toContain("QueryRoot.metaobjectByHandle(handle: MetaobjectHandleInput!)");
  expect(invented(adminSchema)).toEqual([]);
});

test("the same holds for the Storefront API", async () => {
  expect(members(storefrontSchema)).toContain("QueryRoot.metaobject(handle: MetaobjectHandleInput)");
  expect(invented(storefrontSchema, await loadShopifySchema("storefront"))).toEqual([]);
});

test("both checks notice a mistake", () => {
  expect(validate(real, parse("{ shop { ownerEmail } }"))).toHaveLength(1);
  expect(invented(buildSchema("type Shop { email: String }"))).toEqual(["Shop.email: String"]);
});
