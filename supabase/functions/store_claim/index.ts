import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storeClaim } from "../_shared/api/installs/connect.ts";
import { claimStore } from "../_shared/installs/claims.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: storeClaim,
  caller: userCaller,
  handle: async ({ caller, body }) => ({ domain: (await claimStore(caller, body.claim_token, "redeem")).domain }),
});
