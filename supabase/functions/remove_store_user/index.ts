import { removeStoreUser } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { changeAccess } from "../_shared/teams/change-access.ts";

export default memberEndpoint({
  api: removeStoreUser,
  handle: ({ caller, body }) => changeAccess(caller, removeStoreUser, body),
});
