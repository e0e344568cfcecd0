import { expect, test } from "vitest";
import { createClient } from "../../client/index.ts";
import { stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";

test("the editor's server saves and reads through the client, and gets typed refusals", async () => {
  const { owner, domain } = await connectedStore();
  const client = createClient({ url: stack.url, credential: { serviceKey: stack.env.KUSTOMIZER_SERVICE_KEY } });
  const entry = { domain, email: owner.email, handle: { type: "kustomizer_config", handle: "main" } };
  const save = (value: string) =>
    client.call("kustomizer_shopify_metaobject_upsert", { ...entry, fields: [{ key: "count", value }] });

  await save("3");
  const { metaobject } = await client.call("kustomizer_shopify_metaobject_get", entry);
  expect(metaobject?.fields).toContainEqual({ key: "count", type: "number_integer", value: "3" });
  await expect(save("three")).rejects.toMatchObject({
    reason: "SHOPIFY_USER_ERRORS",
    status: 422,
    userErrors: [{ code: "INVALID_VALUE" }],
    requestId: expect.any(String),
  });
  expect(await client.call("health", {})).toMatchObject({ status: "ok" });
});
