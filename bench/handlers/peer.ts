// A metaobject read built Shopify's way. It checks no membership, encrypts nothing, and holds a Postgres connection.
import "@shopify/shopify-api/adapters/web-api";
import process from "node:process";
import { type ApiVersion, LogSeverity, shopifyApi } from "@shopify/shopify-api";
import { setAbstractFetchFunc } from "@shopify/shopify-api/runtime";
import { PostgreSQLSessionStorage } from "@shopify/shopify-app-session-storage-postgresql";
import { QUERIES } from "../../supabase/functions/_shared/shopify/queries.ts";

const { env } = process;
setAbstractFetchFunc((url, init) => fetch(String(url).replace("https://", `${env.SHOPIFY_ORIGIN_OVERRIDE}/`), init));

const sessions = new PostgreSQLSessionStorage(env.SUPABASE_DB_URL ?? "");
const shopify = shopifyApi({
  apiKey: env.SHOPIFY_APP_CLIENT_ID,
  apiSecretKey: env.SHOPIFY_APP_CLIENT_SECRET ?? "",
  apiVersion: env.SHOPIFY_API_VERSION as ApiVersion,
  hostName: "portal.example",
  isEmbeddedApp: true,
  logger: { level: LogSeverity.Error },
});

export default {
  async fetch(request: Request): Promise<Response> {
    const { domain, handle } = await request.json();
    const session = await sessions.loadSession(shopify.session.getOfflineId(domain));
    if (!session) return new Response(null, { status: 404 });
    const client = new shopify.clients.Graphql({ session });
    return Response.json((await client.request(QUERIES.metaobjectGet, { variables: { handle } })).data);
  },
};
