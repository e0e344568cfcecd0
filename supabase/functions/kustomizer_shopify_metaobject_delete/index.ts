import { metaobjectDelete } from "../_shared/api/content.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { openStore } from "../_shared/content/open-store.ts";
import { recordChange } from "../_shared/content/record-change.ts";
import { shopifyClient } from "../_shared/credentials/shopify-client.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { deleteMetaobject } from "../_shared/shopify/metaobjects.ts";

export default endpoint({
  api: metaobjectDelete,
  caller: editorCaller,
  async handle({ caller, body }) {
    const store = await openStore(caller, body, "write");
    const deleted = await deleteMetaobject(shopifyClient(store.credentials), body.handle);
    if (deleted) await recordChange(store, "deleted", deleted);
    return { deleted: deleted !== null };
  },
});
