// The partner's half of the wire: its calls to Kustomizer, and its check on Kustomizer's calls.
import { createHmac, timingSafeEqual } from "node:crypto";

export interface Config {
  /** The portal's origin. */
  kustomizerUrl: string;
  partnerId: string;
  secret: string;
  auth: "secret" | "hmac";
  connect: "nonce" | "token";
}

export interface Answer {
  status?: string;
  verified?: boolean;
  access_token?: string;
  errorKey?: string;
  detail?: string;
}

export function endpoint({ kustomizerUrl, partnerId }: Config, action: string): string {
  return `${kustomizerUrl}/api/partner/${partnerId}/${action}`;
}

/** A POST if there is a `payload`, and otherwise a GET, which signs an empty body. */
export async function callKustomizer(config: Config, url: string, payload?: object): Promise<Answer> {
  const body = payload && JSON.stringify(payload);
  const timestamp = String(Math.floor(Date.now() / 1000));
  const proof: Record<string, string> =
    config.auth === "hmac"
      ? { "X-Partner-Timestamp": timestamp, "X-Partner-Signature": sign(config, timestamp, body ?? "").toString("hex") }
      : { "X-Partner-Secret": config.secret };
  const headers = { "Content-Type": "application/json", ...proof };
  const response = await fetch(url, { method: body ? "POST" : "GET", headers, body, redirect: "error" });
  const answer: Answer = await response.json();
  if (!response.ok) throw new Error(`${answer.errorKey}: ${answer.detail}`);
  return answer;
}

/** Check the body as it arrived. Parsed and written out again, it may differ. */
export function isSignedByKustomizer(config: Config, headers: Headers, body: string): boolean {
  const timestamp = headers.get("X-Partner-Timestamp") ?? "";
  const given = Buffer.from(headers.get("X-Partner-Signature") ?? "", "hex");
  const expected = sign(config, timestamp, body);
  const isRecent = Math.abs(Date.now() / 1000 - Number(timestamp)) <= 300;
  return isRecent && given.length === expected.length && timingSafeEqual(given, expected);
}

function sign({ secret }: Config, timestamp: string, body: string): Buffer {
  return createHmac("sha256", secret).update(timestamp).update(body).digest();
}
