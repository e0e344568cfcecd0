import { json } from "node:stream/consumers";
import { serveOnLoopback } from "../../../local/network/loopback.ts";
import { randomHex, sha256Hex } from "../../../supabase/functions/_shared/platform/crypto/digest.ts";
import type { PrivateStack } from "../../support/private-stack.ts";

/** Partners that only note each handshake's nonce, by shop, so that finishing it can be a step of its own. */
export async function servePartners(sql: PrivateStack["sql"]) {
  const secret = randomHex(32);
  const nonces = new Map<string, string>();
  const server = await serveOnLoopback(async (request, response) => {
    const { shop_domain, callback_nonce } = (await json(request)) as Record<string, string>;
    if (callback_nonce) nonces.set(shop_domain, callback_nonce);
    response.end("{}");
  });
  const paths = ["connect", "verify", "approved", "disconnect"].map((path) => [`${path}_path`, `/${path}`]);
  const columns = {
    email: "dev@partner.example",
    base_url: server.origin,
    auth_mode: "secret",
    secret_hash: sha256Hex(secret),
    connect_mode: "nonce",
    permission: "READ_WRITE",
    ...Object.fromEntries(paths),
  };
  const add = (slug: string) => sql("select internal.add_partner($1, null)", [{ ...columns, slug, name: slug }]);
  return { secret, nonces, add, close: server.close };
}
