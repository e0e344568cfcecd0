import { type Answer, type Body, type FunctionName, methodOf, onlyReads, takesKey } from "./functions.ts";
import { numberOption, projectUrl } from "./options.ts";
import { type RetryOptions, withRetries } from "./retry.ts";
import { type SendOptions, send } from "./send.ts";

const LIST = "kustomizer_shopify_metaobject_list";

export interface ClientOptions extends RetryOptions, SendOptions {
  /** The Supabase project's URL, or the local stack's. */
  url: string;
}

export interface CallOptions {
  signal?: AbortSignal;
}

export interface KustomizerClient {
  /** Resolves to the function's answer, or rejects with a `KustomizerError`. */
  call<Name extends FunctionName>(name: Name, body: Body<Name>, options?: CallOptions): Promise<Answer<Name>>;
  /** Every entry of a list. Each page is fetched when the one before has been used up. */
  metaobjects(
    body: Body<typeof LIST>,
    options?: CallOptions,
  ): AsyncGenerator<Answer<typeof LIST>["metaobjects"][number]>;
}

export function createClient(given: ClientOptions): KustomizerClient {
  const functionsUrl = `${projectUrl(given.url)}/functions/v1`;
  if (given.fetch && typeof given.fetch !== "function") throw new TypeError("fetch must be a function.");
  const limits = {
    timeoutMs: numberOption("timeoutMs", given.timeoutMs, 1),
    maxRetries: numberOption("maxRetries", given.maxRetries, 0),
    maxWaitMs: numberOption("maxWaitMs", given.maxWaitMs, 0),
  };

  async function call<Name extends FunctionName>(
    name: Name,
    body: Body<Name>,
    { signal }: CallOptions = {},
  ): Promise<Answer<Name>> {
    const method = methodOf(name);
    // Once, so that every attempt sends the same.
    const json = method === "GET" ? undefined : JSON.stringify(body);
    const init = { method, headers: { "content-type": "application/json" }, body: json, signal };
    const hasKey = takesKey(name) && Boolean((body as { idempotency_key?: string | null })?.idempotency_key);
    const attempt = (): Promise<Answer<Name>> => send(`${functionsUrl}/${name}`, init, { ...given, ...limits });
    return await withRetries(attempt, { ...limits, onlyReads: onlyReads(name), hasKey, signal });
  }

  return {
    call,
    async *metaobjects(body, callOptions) {
      let { after } = body;
      do {
        const page = await call(LIST, { ...body, after }, callOptions);
        yield* page.metaobjects;
        after = page.next_after;
      } while (after);
    },
  };
}
