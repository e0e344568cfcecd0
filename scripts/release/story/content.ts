import assert from "node:assert/strict";
import { type Person, until } from "./stage.ts";

const PAGE = "$app:page";

/** One page is published, changed, deleted and restored. Another stays deleted. */
export async function useHistory(editor: Person, domain: string): Promise<void> {
  const { definitions } = await editor.call("kustomizer_shopify_definition_list", { domain });
  assert.partialDeepStrictEqual(definitions, [{ name: "Page", publishable: true }]);

  const page = { domain, handle: { type: PAGE, handle: "sale" } };
  const layout = { key: "layout", value: '{"sections":[{"id":9007199254740993,"text":"Größen 🛍️"}]}' };
  const save = (change: object) => editor.call("kustomizer_shopify_metaobject_upsert", { ...page, ...change });
  const { metaobject: first } = await save({ fields: [layout], status: "ACTIVE", base_revision: null });
  const change = { fields: [{ key: "title", value: "Sale" }], base_revision: first.revision };
  const { metaobject: second } = await save(change);
  assert.deepEqual((await save(change)).metaobject, second);
  await assert.rejects(save({ status: "DRAFT", base_revision: first.revision }), { reason: "CONTENT_CONFLICT" });
  await save({ status: "DRAFT" });
  assert.equal((await editor.call("kustomizer_shopify_metaobject_delete", page)).deleted, true);

  const { versions } = await editor.call("kustomizer_history_list", page);
  assert.deepEqual(
    versions.map(({ action }) => action),
    ["deleted", "unpublished", "saved", "published"],
  );
  const id = versions.at(-1)?.id ?? 0;
  assert.partialDeepStrictEqual((await editor.call("kustomizer_history_get", { domain, id })).version.fields, [layout]);
  await editor.call("kustomizer_history_restore", { domain, id, base_revision: null });

  const gone = { domain, handle: { type: PAGE, handle: "gone" } };
  await editor.call("kustomizer_shopify_metaobject_upsert", { ...gone, fields: [layout] });
  await editor.call("kustomizer_shopify_metaobject_delete", gone);
  await until("the list has caught up", async () => {
    const { metaobjects } = await editor.call("kustomizer_shopify_metaobject_list", { domain, type: PAGE });
    return metaobjects.map(({ handle }) => handle).join() === "sale";
  });
}
