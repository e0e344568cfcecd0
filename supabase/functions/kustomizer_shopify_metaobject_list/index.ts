import { metaobjectList } from "../_shared/api/content/entries.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { listMetaobjects } from "../_shared/content/list-metaobjects.ts";
import { readStore } from "../_shared/content/read-store.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: metaobjectList,
  caller: editorCaller,
  handle: ({ caller, body }) => readStore(caller, body, (shopify) => listMetaobjects(shopify, body)),
});
