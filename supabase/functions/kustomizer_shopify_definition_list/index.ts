import { definitionList } from "../_shared/api/content/entries.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { listDefinitions } from "../_shared/content/list-definitions.ts";
import { readStore } from "../_shared/content/read-store.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: definitionList,
  caller: editorCaller,
  handle: ({ caller, body }) => readStore(caller, body, listDefinitions),
});
