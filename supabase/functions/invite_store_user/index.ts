import { userCaller } from "../_shared/accounts/user-caller.ts";
import { inviteStoreUser } from "../_shared/api/teams/members.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { invite } from "../_shared/teams/invite.ts";

export default endpoint({
  api: inviteStoreUser,
  caller: userCaller,
  handle: ({ caller, body }) => invite(caller, body),
});
