import { syncFromLegacy } from "../_shared/api/legacy.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { syncOwner } from "../_shared/legacy/sync-owner.ts";

export default endpoint({ api: syncFromLegacy, caller: userCaller, handle: ({ caller }) => syncOwner(caller) });
