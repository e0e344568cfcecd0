import { teamList } from "../_shared/api/teams/members.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { teamKey } from "../_shared/teams/team-key.ts";

export default memberEndpoint({
  api: teamList,
  handle: ({ caller, body }) =>
    rpcAs(caller, "list_team", { p_team: teamKey(body), p_offset: body.offset, p_limit: body.limit }, teamList.answer),
});
