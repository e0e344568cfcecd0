import { userCaller } from "../_shared/accounts/user-caller.ts";
import { syncFromLegacy } from "../_shared/api/legacy.ts";
import { syncOwner } from "../_shared/legacy/sync-owner.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: syncFromLegacy,
  caller: userCaller,
  handle: ({ caller, body }) => syncOwner(caller, body),
});
