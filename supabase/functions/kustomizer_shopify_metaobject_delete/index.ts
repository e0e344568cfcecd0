import { metaobjectDelete } from "../_shared/api/content/entries.ts";
import { changeEntry } from "../_shared/content/change-entry.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: metaobjectDelete,
  caller: editorCaller,
  async handle({ caller, body }) {
    const change = { action: "deleted", handle: body.handle, wanted: null } as const;
    const { metaobject, superseded } = await changeEntry(caller, body, change);
    return { deleted: metaobject !== null, superseded };
  },
});
