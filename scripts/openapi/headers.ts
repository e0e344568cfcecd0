import type { Credential } from "../../supabase/functions/_shared/api/define.ts";

export const SECURITY_SCHEMES: Record<Credential, object> = {
  user: bearer("A signed-in user's Supabase access token."),
  idToken: bearer("A Shopify ID token, from App Bridge in the embedded app."),
  apiKey: secret("x-api-key", "A store key (wk_...) or a partner token (kpt_...)."),
  serviceKey: secret("x-kustomizer-service-key", "For the editor's own server, with the member's `email` in the body."),
  finalizeSecret: secret("x-shopify-oauth-finalize-secret", "SHOPIFY_OAUTH_FINALIZE_SECRET."),
  maintenanceSecret: secret("x-maintenance-secret", "MAINTENANCE_SECRET."),
  webhookHmac: secret("x-shopify-hmac-sha256", "Shopify's signature of the raw body."),
};

export const ANSWER_HEADERS = {
  "x-request-id": { description: "Finds the request's log line.", required: true, schema: { type: "string" } },
  "x-ratelimit-limit": count("Requests allowed each minute. Sent with any answer that was counted."),
  "x-ratelimit-remaining": count("Requests left in this minute."),
  "x-ratelimit-reset": count("When the allowance starts again, in Unix seconds."),
  "retry-after": count("Seconds to wait. Sent with every 429."),
};

function bearer(description: string): object {
  return { type: "http", scheme: "bearer", bearerFormat: "JWT", description };
}

function secret(name: string, description: string): object {
  return { type: "apiKey", in: "header", name, description };
}

function count(description: string): object {
  return { description, schema: { type: "integer" } };
}
