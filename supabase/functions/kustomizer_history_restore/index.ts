import { historyRestore } from "../_shared/api/content/history.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { restoreVersion } from "../_shared/content/restore-version.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: historyRestore,
  caller: editorCaller,
  handle: ({ caller, body }) => restoreVersion(caller, body),
});
