// One empty RPC, and then the Shopify call. The caller hands it the token.
import { QUERIES } from "../../supabase/functions/_shared/shopify/queries.ts";
import { rpc, shopify } from "./bare-calls.ts";

export default {
  async fetch(request: Request): Promise<Response> {
    const { domain, handle, access_token } = await request.json();
    await rpc("ping", {});
    return Response.json(await shopify(domain, access_token, QUERIES.metaobjectGet, { handle }));
  },
};
