// The least that any implementation must do: one empty RPC, and the Shopify call. The caller hands it the token.
import process from "node:process";
import { QUERIES } from "../../supabase/functions/_shared/shopify/queries.ts";

const { SUPABASE_URL, SUPABASE_SECRET_KEYS = "", SHOPIFY_ORIGIN_OVERRIDE, SHOPIFY_API_VERSION } = process.env;
const key: string = JSON.parse(SUPABASE_SECRET_KEYS).default;

async function post(url: string, headers: Record<string, string>, body: object): Promise<unknown> {
  const init = {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(body),
  };
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return await response.json();
}

export default {
  async fetch(request: Request): Promise<Response> {
    const { domain, handle, access_token } = await request.json();
    await post(`${SUPABASE_URL}/rest/v1/rpc/ping`, { apikey: key, authorization: `Bearer ${key}` }, {});
    const url = `${SHOPIFY_ORIGIN_OVERRIDE}/${domain}/admin/api/${SHOPIFY_API_VERSION}/graphql.json`;
    const query = { query: QUERIES.metaobjectGet, variables: { handle } };
    return Response.json(await post(url, { "x-shopify-access-token": access_token }, query));
  },
};
