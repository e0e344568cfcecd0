import { metaobjectGet } from "../_shared/api/content/entries.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { readStore } from "../_shared/content/read-store.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { getMetaobject } from "../_shared/shopify/metaobjects.ts";

export default endpoint({
  api: metaobjectGet,
  caller: editorCaller,
  handle: ({ caller, body }) =>
    readStore(caller, body, async (shopify) => ({ metaobject: await getMetaobject(shopify, body.handle) })),
});
