import { metaobjectList } from "../_shared/api/content/entries.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { listMetaobjects } from "../_shared/content/list-metaobjects.ts";
import { openStore } from "../_shared/content/open-store.ts";
import { shopifyClient } from "../_shared/credentials/shopify-client.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: metaobjectList,
  caller: editorCaller,
  async handle({ caller, body }) {
    const store = await openStore(caller, body, "read");
    return await listMetaobjects(shopifyClient(store.credentials), body);
  },
});
