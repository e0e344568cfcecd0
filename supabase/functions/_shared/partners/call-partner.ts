import { lookup } from "node:dns/promises";
import { ApiError, hasReason } from "../api/api-error.ts";
import { parseJson, readBytes } from "../platform/http/body.ts";
import { withDeadline } from "../platform/runtime/deadline.ts";
import { VERSION } from "../platform/runtime/version.ts";
import { settings } from "../platform/settings/settings.ts";
import { addressProblem } from "./address.ts";
import type { Partner } from "./partner.ts";
import { openSecret } from "./secrets.ts";
import { signatureHeaders } from "./signature.ts";

export const CALL_DEADLINE_MS = 10_000;
const MAX_ANSWER_BYTES = 64 * 1024;
const NO_SUCH_ROUTE = [404, 405, 410];

interface Call {
  path: string;
  body: object;
  bearer?: string | undefined;
  /** Resolves to the answer's JSON. Otherwise any 2xx will do, and its body is never read. */
  readsAnswer?: boolean;
  /** A notice that the protocol lets a partner do without, so that having no route for it is no failure. */
  isOptional?: boolean;
}

/** Our one way out to a partner. It fails with PARTNER_UNREACHABLE, in words that quote nothing of the answer. */
export async function callPartner(partner: Partner, call: Call): Promise<unknown> {
  const url = new URL(partner.base_url + call.path);
  const body = JSON.stringify(call.body);
  const headers = {
    "content-type": "application/json",
    accept: "application/json",
    "user-agent": `Kustomizer/${VERSION}`,
    ...(call.bearer && { authorization: `Bearer ${call.bearer}` }),
    ...(partner.hmac_key && signatureHeaders(await openSecret(partner.hmac_key), body)),
  };
  const allowLoopback = settings.partnerAllowLoopback;

  return await withDeadline(CALL_DEADLINE_MS, async (signal) => {
    let response: Response | undefined;
    try {
      const problem = await addressProblem(url, allowLoopback, (name) => resolveName(name, signal));
      if (problem) throw unreachable(partner, `has an address that ${problem}`);
      response = await fetch(url, { method: "POST", headers, body, signal, redirect: "manual" });
      if (!response.ok && !(call.isOptional && NO_SUCH_ROUTE.includes(response.status))) {
        const what = response.status < 400 ? "a redirect, which we do not follow" : `status ${response.status}`;
        throw unreachable(partner, `answered with ${what}`);
      }
      return call.readsAnswer ? parseJson(await readBytes(response, MAX_ANSWER_BYTES)) : undefined;
    } catch (error) {
      if (signal.aborted) throw unreachable(partner, `did not answer within ${CALL_DEADLINE_MS / 1000} seconds`);
      if (hasReason(error, "PAYLOAD_TOO_LARGE")) throw unreachable(partner, "gave an answer that is too large");
      if (hasReason(error, "INVALID_JSON")) throw unreachable(partner, "gave an answer that is not JSON");
      throw error instanceof ApiError ? error : unreachable(partner, "could not be reached", error);
    } finally {
      await response?.body?.cancel().catch(() => {});
    }
  });
}

export function unreachable({ name, slug }: Partner, what: string, cause: unknown = what): ApiError {
  return new ApiError("PARTNER_UNREACHABLE", { message: `${name} ${what}.`, cause: `${slug}: ${cause}` });
}

/** A lookup cannot be called off, so at the deadline it is left behind. */
function resolveName(name: string, signal: AbortSignal): Promise<string[]> {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", reject, { once: true });
    lookup(name, { all: true }).then((found) => resolve(found.map(({ address }) => address)), reject);
  });
}
