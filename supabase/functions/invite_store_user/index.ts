import { inviteStoreUser } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { invite } from "../_shared/teams/invite.ts";

export default memberEndpoint({
  api: inviteStoreUser,
  handle: ({ caller, body }) => invite(caller, body),
});
