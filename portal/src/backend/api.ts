import { createClient } from "../../../client/index.ts";
import { environment } from "./environment.ts";
import { caller } from "./host.ts";
import { setClockBy } from "./server-clock.ts";

export { mayHaveHappened } from "../../../client/error.ts";
export { type Answer, type Body, type FunctionName, KustomizerError } from "../../../client/index.ts";

/** Calls the functions. Components use it through `queries.ts`. A user's token and an ID token are both a bearer. */
export const api = createClient({
  url: environment.supabaseUrl,
  credential: { userToken: () => caller.token() },
  fetch: withFreshIdToken,
});

/** An ID token may expire on its way. App Bridge itself repeats only requests to the page's own origin. */
async function withFreshIdToken(url: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  setClockBy(response);
  if (!response.headers.has("x-shopify-retry-invalid-session-request")) return response;
  return fetch(url, { ...init, headers: { ...init?.headers, authorization: `Bearer ${await caller.token()}` } });
}
