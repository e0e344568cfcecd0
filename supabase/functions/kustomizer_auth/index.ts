import { kustomizerAuth } from "../_shared/api/content/entries.ts";
import { editorCaller } from "../_shared/content/editor-caller.ts";
import { openStore } from "../_shared/content/open-store.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: kustomizerAuth,
  caller: editorCaller,
  async handle({ caller, body }) {
    const { domain, role, license } = await openStore(caller, body, "check");
    return { domain, store_user: { role, status: "active" as const }, license };
  },
});
