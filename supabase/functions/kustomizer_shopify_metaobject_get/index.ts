import { metaobjectGet } from "../_shared/api/content/entries.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { openStore } from "../_shared/content/open-store.ts";
import { shopifyClient } from "../_shared/credentials/shopify-client.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { getMetaobject } from "../_shared/shopify/metaobjects.ts";

export default endpoint({
  api: metaobjectGet,
  caller: editorCaller,
  async handle({ caller, body }) {
    const store = await openStore(caller, body, "read");
    return { metaobject: await getMetaobject(shopifyClient(store.credentials), body.handle) };
  },
});
