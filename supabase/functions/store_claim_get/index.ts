import { storeClaimGet } from "../_shared/api/install.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { claimStore } from "../_shared/stores/claims.ts";

export default endpoint({
  api: storeClaimGet,
  caller: userCaller,
  handle: ({ caller, body }) => claimStore(caller, body.claim_token, "preview"),
});
