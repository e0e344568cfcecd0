import { historyGet } from "../_shared/api/content/history.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { openStore } from "../_shared/content/open-store.ts";
import { getVersion } from "../_shared/content/versions.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: historyGet,
  caller: editorCaller,
  async handle({ caller, body }) {
    const store = await openStore(caller, body, "check");
    return { version: (await getVersion(store.id, body.id)).version };
  },
});
