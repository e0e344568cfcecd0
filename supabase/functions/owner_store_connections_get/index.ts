import * as z from "zod";
import { connectionsGet, listedConnection } from "../_shared/api/stores.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { rpcAs } from "../_shared/platform/database/rpc.ts";
import { withMissingScopes } from "../_shared/shopify/scopes.ts";
import { spellingsOf } from "../_shared/stores/spellings.ts";

const listed = z.object({ connections: z.array(listedConnection) });

export default memberEndpoint({
  api: connectionsGet,
  async handle({ caller, body }) {
    const { connections } = await rpcAs(
      caller,
      "list_connections",
      { p_domains: body.domains?.map(spellingsOf) },
      listed,
    );
    return { connections: connections.map(withMissingScopes) };
  },
});
