import { definitionList } from "../_shared/api/content/entries.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { listDefinitions } from "../_shared/content/list-definitions.ts";
import { openStore } from "../_shared/content/open-store.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: definitionList,
  caller: editorCaller,
  handle: async ({ caller, body }) => listDefinitions(await openStore(caller, body, "read")),
});
