import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storeClaimGet } from "../_shared/api/installs/connect.ts";
import { previewClaim } from "../_shared/installs/claims.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: storeClaimGet,
  caller: userCaller,
  handle: ({ caller, body }) => previewClaim(caller, body.claim_token),
});
