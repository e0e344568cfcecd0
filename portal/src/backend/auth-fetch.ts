import { withinTime } from "./time-limit.ts";

/** For the Auth client, which sets no time limit. To it, a late answer is a lost one. */
export function authFetch(url: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  return withinTime((signal) => fetch(url, { ...init, signal }).then(readWhole));
}

async function readWhole(response: Response): Promise<Response> {
  const text = await response.text();
  const isSession = response.ok && new URL(response.url).pathname.match(/\/(token|verify)$/);
  // Without the server's `expires_at`, the client counts from `expires_in`, which a wrong clock does not upset.
  const body = isSession ? JSON.stringify({ ...JSON.parse(text), expires_at: undefined }) : text;
  return new Response(body || null, response);
}
