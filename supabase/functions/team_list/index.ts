import { userCaller } from "../_shared/accounts/user-caller.ts";
import { teamList } from "../_shared/api/teams/members.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: teamList,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_team", { p_team: teamKey(body), p_offset: body.offset, p_limit: body.limit }, teamList.answer),
});
