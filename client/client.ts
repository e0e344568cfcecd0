import { type Credential, credentialHeaders } from "./credential.ts";
import { type Answer, type Body, type FunctionName, methodOf, onlyReads } from "./functions.ts";
import { type RetryOptions, withRetries } from "./retry.ts";
import { type SendOptions, send } from "./send.ts";

const LIST = "kustomizer_shopify_metaobject_list";

export interface ClientOptions extends RetryOptions, SendOptions {
  /** The Supabase project's URL, or the local stack's. */
  url: string;
  credential?: Credential;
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

export function createClient(options: ClientOptions): KustomizerClient {
  const functionsUrl = `${projectUrl(options.url)}/functions/v1`;

  function call<Name extends FunctionName>(
    name: Name,
    body: Body<Name>,
    { signal }: CallOptions = {},
  ): Promise<Answer<Name>> {
    const method = methodOf(name);
    async function attempt(): Promise<Answer<Name>> {
      const headers = { "content-type": "application/json", ...(await credentialHeaders(options.credential)) };
      const json = method === "GET" ? undefined : JSON.stringify(body);
      return send(`${functionsUrl}/${name}`, { method, headers, body: json, signal }, options);
    }
    return withRetries(attempt, { ...options, onlyReads: onlyReads(name), signal });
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

function projectUrl(url: string | undefined): string {
  const trimmed = url?.trim().replace(/(\/functions\/v1)?\/*$/, "") ?? "";
  if (!/^https?:\/\/[^/\s]/i.test(trimmed)) throw new TypeError("url must be such as https://<project>.supabase.co.");
  return trimmed;
}
