import type { Webhook } from "../../local/shopify/control-client.ts";
import { call } from "./call.ts";

/** Sends a webhook with some headers changed or (by undefined) left out, or to another function process. */
export function deliver(webhook: Webhook, { origin, headers = {} }: Delivery = {}) {
  const url = new URL(webhook.url);
  const sent = Object.entries({ ...webhook.headers, ...headers }).filter(([, value]) => value !== undefined);
  const name = url.pathname.split("/").at(-1);
  return call(name, webhook.body, { origin: origin ?? url.origin, headers: Object.fromEntries(sent) });
}

interface Delivery {
  origin?: string;
  headers?: Record<string, string | undefined>;
}
