import type { PrivateStack } from "../../support/private-stack.ts";
import { MATRIX_FUNCTIONS } from "./matrix.ts";
import type { Credential } from "./model/verdicts.ts";
import { servePartners } from "./partner.ts";

export type Stack = Pick<PrivateStack, "info" | "sql" | "pool" | "shopify">;
export type Product = Awaited<ReturnType<typeof openProduct>>;

/** Every credential calls far more often than a person would. */
export const STACK_SETTINGS = { RATE_LIMIT_PER_MINUTE: "1000000" };

/** A stack as the stories use it. */
export async function openProduct({ info, sql, pool, shopify }: Stack) {
  await pool.query(MATRIX_FUNCTIONS);
  const partners = await servePartners(sql);

  async function headersOf(credential: Credential): Promise<Record<string, string>> {
    switch (credential.kind) {
      case "session":
        return { authorization: `Bearer ${credential.token}` };
      case "service key":
        return { "x-kustomizer-service-key": info.env.KUSTOMIZER_SERVICE_KEY };
      case "staff": {
        const { shop, staff } = credential;
        const idToken = await shopify.idToken(shop.name, { user: staff.id, install: shop.isInstalled === true });
        return { authorization: `Bearer ${idToken}` };
      }
      default:
        return { "x-api-key": credential.text };
    }
  }

  /** A server error is no verdict on anybody, so it ends the story. */
  async function callWith(headers: Record<string, string>, name: string, body?: object | string, method = "POST") {
    const text = typeof body === "object" ? JSON.stringify(body) : body;
    const response = await fetch(`${info.url}/functions/v1/${name}`, { method, headers, body: text });
    const answer = { status: response.status, body: await response.json() };
    if (answer.status >= 500) throw new Error(`${name} answered ${JSON.stringify(answer.body)}`);
    return answer;
  }

  return {
    info,
    sql,
    pool,
    shopify,
    partners,
    callWith,
    async callAs(credential: Credential, name: string, body: object = {}) {
      const actingFor = credential.kind === "service key" && { email: credential.address };
      return callWith(await headersOf(credential), name, { ...body, ...actingFor });
    },
    callAsPartner: (path: string, body?: object) =>
      callWith({ "x-partner-secret": partners.secret }, `partner_api/${path}`, body, body ? "POST" : "GET"),
    /** To Auth or the Data API. */
    fetchAs: ({ token }: { token: string }, path: string, method = "GET") =>
      fetch(info.url + path, { method, headers: { apikey: info.publishable_key, authorization: `Bearer ${token}` } }),
    [Symbol.asyncDispose]: partners.close,
  };
}
