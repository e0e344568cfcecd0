import { z } from "zod";
import { messageOf } from "../errors.ts";

const DEADLINE_MS = 20_000;

const envelope = z.object({ ok: z.boolean() });
const fields = z.object({ reason: z.string(), message: z.string(), version: z.string() }).partial().catch({});

export interface Probe extends z.infer<typeof fields> {
  status: number;
  headers: Headers;
  text: string;
  json: unknown;
  /** False when the platform answered in place of our code. */
  isOurs: boolean;
}

export async function probe(url: string, init: RequestInit = {}): Promise<Probe> {
  try {
    // A redirect to another host would take the secret headers with it.
    const response = await fetch(url, { ...init, redirect: "manual", signal: AbortSignal.timeout(DEADLINE_MS) });
    const { status, headers } = response;
    const text = await response.text();
    const json: unknown = await new Response(text).json().catch(() => undefined);
    const isPartnerProtocol = headers.get("content-type") === "application/problem+json";
    const isOurs = headers.has("x-request-id") && (isPartnerProtocol || envelope.safeParse(json).success);
    return { ...fields.parse(json), status, headers, text, json, isOurs };
  } catch (error) {
    // fetch quotes a header that it cannot send.
    const isBadHeader = error instanceof TypeError && !error.cause;
    throw new Error(
      `${new URL(url).origin} was not reached: ${isBadHeader ? "a secret is malformed" : messageOf(error)}.`,
    );
  }
}
