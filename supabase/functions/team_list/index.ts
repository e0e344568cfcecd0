import { teamList } from "../_shared/api/teams.ts";
import { userCaller } from "../_shared/auth/user.ts";
import { rpcAs } from "../_shared/database/rpc.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default endpoint({
  api: teamList,
  caller: userCaller,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_team", { p_team: teamKey(body), p_offset: body.offset, p_limit: body.limit }, teamList.answer),
});
