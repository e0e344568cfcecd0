import process from "node:process";

const { SUPABASE_URL, SUPABASE_SECRET_KEYS = "", SHOPIFY_ORIGIN_OVERRIDE, SHOPIFY_API_VERSION } = process.env;
const key: string = JSON.parse(SUPABASE_SECRET_KEYS).default;

async function post<Answer>(url: string, headers: Record<string, string>, body: object): Promise<Answer> {
  const init = {
    method: "POST",
    headers: { "content-type": "application/json", ...headers },
    body: JSON.stringify(body),
  };
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`${url} answered ${response.status}`);
  return await response.json();
}

export function rpc<Answer>(name: string, args: object): Promise<Answer> {
  return post(`${SUPABASE_URL}/rest/v1/rpc/${name}`, { apikey: key, authorization: `Bearer ${key}` }, args);
}

export function shopify<Answer>(shop: string, token: string, query: string, variables: object): Promise<Answer> {
  const url = `${SHOPIFY_ORIGIN_OVERRIDE}/${shop}/admin/api/${SHOPIFY_API_VERSION}/graphql.json`;
  return post(url, { "x-shopify-access-token": token }, { query, variables });
}
