import { metaobjectUpsert } from "../_shared/api/editor.ts";
import { editorCaller } from "../_shared/auth/editor.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { openStore } from "../_shared/stores/open-store.ts";
import { saveMetaobject } from "../_shared/stores/save-metaobject.ts";

export default endpoint({
  api: metaobjectUpsert,
  caller: editorCaller,
  async handle({ caller, body }) {
    const store = await openStore(caller, body, "write");
    return { metaobject: await saveMetaobject(store, body.handle, body.fields), userErrors: [] };
  },
});
