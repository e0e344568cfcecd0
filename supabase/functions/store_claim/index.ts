import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storeClaim } from "../_shared/api/installs/connect.ts";
import { redeemClaim } from "../_shared/installs/take-store.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: storeClaim,
  caller: userCaller,
  handle: ({ caller, body }) => redeemClaim(caller, body),
});
