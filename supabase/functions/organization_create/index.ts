import { userCaller } from "../_shared/accounts/user-caller.ts";
import { organizationCreate } from "../_shared/api/teams/organizations.ts";
import { idempotencyOf } from "../_shared/platform/database/idempotency.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: organizationCreate,
  caller: userCaller,
  handle({ caller, body }) {
    const args = { p_name: body.name, p_slug: body.slug, p_idempotency: idempotencyOf("organization", body) };
    return rpcAs(caller, "create_organization", args, organizationCreate.answer);
  },
});
