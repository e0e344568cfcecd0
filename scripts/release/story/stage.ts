import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Answer, type Body, type Credential, createClient, type KustomizerClient } from "../../../client/index.ts";
import type { StackInfo } from "../../../local/data-directory/find-stack.ts";
import { runProgram } from "../../../local/processes/run-program.ts";
import { PROJECT_ROOT } from "../../../local/project-paths.ts";
import { type Account, createAccount } from "../../../local/seed/accounts.ts";
import { requiredSetting } from "../../../local/settings/settings.ts";
import { type NewShop, SimulatorControl, type Webhook } from "../../../local/shopify/control-client.ts";
import type { Stack } from "../../../local/stack.ts";

export type Person = Account & KustomizerClient;

export const PASSWORD = "test-only-password";
export const CONTENT_TYPE = "release_page";

const SECRET_HEADERS = {
  SHOPIFY_OAUTH_FINALIZE_SECRET: "x-shopify-oauth-finalize-secret",
  MAINTENANCE_SECRET: "x-maintenance-secret",
};
const WAIT_MS = 60_000;
const POLL_MS = 50;

/** A stack, and the moves that stories are made of. A call that fails throws. */
export class Stage {
  readonly info: StackInfo;
  /** Where the functions and the partner protocol are served. */
  readonly origin: string;
  readonly shopify: SimulatorControl;
  readonly #dataDir: string;
  readonly #fetch: typeof fetch;

  constructor({ info, dataDir }: Stack, origin: string = info.url, send: typeof fetch = fetch) {
    this.info = info;
    this.origin = origin;
    this.shopify = new SimulatorControl(requiredSetting(info.env, "SHOPIFY_ORIGIN_OVERRIDE"));
    this.#dataDir = dataDir;
    this.#fetch = send;
  }

  as(credential?: Credential, headers: Record<string, string> = {}): KustomizerClient {
    return createClient({
      url: this.origin,
      credential,
      maxRetries: 0,
      fetch: (url, init) => this.#fetch(url, { ...init, headers: { ...init?.headers, ...headers } }),
    });
  }

  withSecret(setting: keyof typeof SECRET_HEADERS): KustomizerClient {
    return this.as(undefined, { [SECRET_HEADERS[setting]]: requiredSetting(this.info.env, setting) });
  }

  async signUp(email: string): Promise<Person> {
    const account = await createAccount(this.info, email, PASSWORD);
    return { ...account, ...this.as({ userToken: account.token }) };
  }

  /** Returns its myshopify name. */
  async newShop(shop: NewShop): Promise<string> {
    const fields = [{ key: "title", type: "single_line_text_field" } as const];
    return (await this.shopify.createShop({ ...shop, definitions: [{ type: CONTENT_TYPE, fields }] })).domain;
  }

  /** Ends an OAuth install, as the callback does. */
  async install(
    shop: string,
    body: Partial<Body<"shopify_oauth_finalize">> = {},
    token?: Parameters<SimulatorControl["issueToken"]>[1],
  ): Promise<Answer<"shopify_oauth_finalize">> {
    const grant = await this.shopify.issueToken(shop, token);
    return await this.withSecret("SHOPIFY_OAUTH_FINALIZE_SECRET").call("shopify_oauth_finalize", {
      shop,
      ...grant,
      ...body,
    });
  }

  async addMember(domain: string, inviter: Person, member: Person, role: "admin" | "reader"): Promise<void> {
    const { token } = await inviter.call("invite_store_user", { domain, email: member.email, role });
    await member.call("invitation_accept", { token });
  }

  async deliver({ url, headers, body }: Webhook): Promise<void> {
    const response = await this.#fetch(this.origin + new URL(url).pathname, { method: "POST", headers, body });
    const text = await response.text();
    if (!response.ok) throw new Error(`${url} answered ${text}`);
  }

  async uninstall(shop: string): Promise<void> {
    await this.deliver((await this.shopify.uninstall(shop, { deliver: false })).webhook);
  }

  /** Runs `kustomizer`, and returns its result. */
  async operator<Result>(...args: string[]): Promise<Result> {
    const command = [process.execPath, join(PROJECT_ROOT, "cli/main.ts"), ...args, "--local", "--json"] as const;
    return JSON.parse(await runProgram(args.join(" "), command, { env: { KUSTOMIZER_DATA_DIR: this.#dataDir } }));
  }
}

export function saveTitle(caller: KustomizerClient, domain: string, handle: string, value: string): Promise<object> {
  const fields = [{ key: "title", value }];
  return caller.call("kustomizer_shopify_metaobject_upsert", {
    domain,
    handle: { type: CONTENT_TYPE, handle },
    fields,
  });
}

export async function readTitle(caller: KustomizerClient, domain: string, handle: string): Promise<string | undefined> {
  const body = { domain, handle: { type: CONTENT_TYPE, handle } };
  const { metaobject } = await caller.call("kustomizer_shopify_metaobject_get", body);
  return metaobject?.fields.find(({ key }) => key === "title")?.value ?? undefined;
}

export async function until(what: string, hasHappened: () => unknown): Promise<void> {
  for (const deadline = Date.now() + WAIT_MS; !(await hasHappened()); await sleep(POLL_MS)) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting until ${what}.`);
  }
}
