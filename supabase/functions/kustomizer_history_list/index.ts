import { historyList } from "../_shared/api/content/history.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { openStore } from "../_shared/content/open-store.ts";
import { listVersions } from "../_shared/content/versions.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: historyList,
  caller: editorCaller,
  handle: async ({ caller, body }) => listVersions((await openStore(caller, body, "check")).id, body),
});
