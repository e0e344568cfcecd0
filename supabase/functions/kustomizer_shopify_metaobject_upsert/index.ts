import { metaobjectUpsert } from "../_shared/api/content.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { openStore } from "../_shared/content/open-store.ts";
import { saveMetaobject } from "../_shared/content/save-metaobject.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: metaobjectUpsert,
  caller: editorCaller,
  async handle({ caller, body }) {
    const store = await openStore(caller, body, "write");
    return { metaobject: await saveMetaobject(store, body), userErrors: [] };
  },
});
