import { metaobjectDelete } from "../_shared/api/content/entries.ts";
import { changeEntry } from "../_shared/content/change-entry.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { deleteMetaobject } from "../_shared/shopify/metaobjects.ts";

export default endpoint({
  api: metaobjectDelete,
  caller: editorCaller,
  async handle({ caller, body }) {
    const deleted = await changeEntry(caller, body, {
      action: "deleted",
      handle: body.handle,
      wanted: null,
      async write(shopify, current) {
        if (current) await deleteMetaobject(shopify, current.id);
        return current;
      },
    });
    return { deleted: deleted !== null };
  },
});
