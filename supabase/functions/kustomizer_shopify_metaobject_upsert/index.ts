import { metaobjectUpsert } from "../_shared/api/content/entries.ts";
import { changeEntry } from "../_shared/content/change-entry.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: metaobjectUpsert,
  caller: editorCaller,
  async handle({ caller, body }) {
    const { handle, fields, status } = body;
    const saved = await changeEntry(caller, body, { action: "saved", handle, wanted: { fields, status } });
    return { ...saved, userErrors: [] };
  },
});
