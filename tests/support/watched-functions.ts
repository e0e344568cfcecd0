import { serveOnLoopback } from "../../local/network/loopback.ts";
import { proxy } from "../../local/network/proxy.ts";
import { stack, startFunctions } from "./stack.ts";

/**
 * A function process whose calls to Supabase pass through the test. `calls` lists their paths, and a path in `answers`
 * is answered from there instead.
 */
export async function startWatchedFunctions(overrides = {}) {
  const calls: string[] = [];
  const answers = new Map<string, { status: number; body: unknown }>();
  let gate: Promise<void> | undefined;
  const supabase = await serveOnLoopback(async (request, response) => {
    const path = request.url.split("?")[0];
    calls.push(path);
    await gate;
    const answer = answers.get(path);
    if (!answer) return proxy(request, response, Number(new URL(stack.url).port), request.url);
    response.writeHead(answer.status, { "content-type": "application/json" }).end(JSON.stringify(answer.body));
  });
  const functions = await startFunctions({ SUPABASE_URL: supabase.origin, ...overrides });
  return {
    origin: functions.origin,
    calls,
    answers,
    /** Keeps every call from Supabase until the function that this returns is called. */
    holdCalls() {
      const { promise, resolve } = Promise.withResolvers<void>();
      gate = promise;
      return resolve;
    },
    async [Symbol.asyncDispose]() {
      await functions.close();
      await supabase.close();
    },
  };
}
