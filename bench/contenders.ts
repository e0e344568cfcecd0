import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { startFunctionPool } from "../local/functions/function-pool.ts";
import { LOOPBACK } from "../local/network/loopback.ts";
import type { Environment } from "../supabase/functions/_shared/platform/settings/reader.ts";
import { startDelayProxy } from "./delay-proxy.ts";
import { post } from "./http.ts";
import { type BenchStore, HANDLE, type Rig } from "./rig.ts";

const PATHS = {
  ours: "kustomizer_shopify_metaobject_get",
  floor: "floor",
  peer: "peer",
  bareSave: "bare-save",
  supabaseJs: "supabase-js",
};

export type ContenderName = keyof typeof PATHS;

/** One Deno process, reached directly. */
export interface Contender extends AsyncDisposable {
  origin: string;
  /** Reads the store's metaobject. */
  read(store: BenchStore): Promise<void>;
  peakMemoryMb(): number;
  /** Of all its threads, since the process began. */
  cpuSeconds(): number;
}

export async function startContender(rig: Rig, name: ContenderName, overrides: Environment = {}): Promise<Contender> {
  const path = PATHS[name];
  const baseline = { name: path, entrypoint: import.meta.resolve(`./handlers/${path}.ts`), verifyJwt: false };
  const { processes, stop } = await startFunctionPool({
    env: { ...rig.stack.env, ...overrides },
    logFile: join(rig.dataDir, "logs", "bench.log"),
    functions: name === "ours" ? rig.bundles : [baseline],
  });
  const origin = `http://${LOOPBACK}:${processes[0]?.port}`;
  return {
    origin,
    async read({ domain, owner, accessToken, apiKey }): Promise<void> {
      const body = { domain, handle: HANDLE, access_token: name === "floor" ? accessToken : undefined };
      const credential: Record<string, string> = apiKey
        ? { "x-api-key": apiKey }
        : { authorization: `Bearer ${owner.token}` };
      const answer = await post(`${origin}/${path}`, credential, body);
      if (name !== "supabaseJs" && !answer.includes("updatedAt")) throw new Error(`${name} read nothing: ${answer}`);
    },
    peakMemoryMb: () => peakMemoryMb(processes[0]?.pid),
    cpuSeconds: () => cpuSeconds(processes[0]?.pid),
    [Symbol.asyncDispose]: stop,
  };
}

/** Settings that put `delayMs` between a function and the database, by either road. */
export async function delayedDatabase({ stack }: Rig, delayMs: number): Promise<{ env: Environment } & Disposable> {
  const proxies = new DisposableStack();
  const through = async (url: string): Promise<string> =>
    delayMs ? proxies.use(await startDelayProxy(url, delayMs)).url : url;
  const env = { SUPABASE_URL: await through(stack.url), SUPABASE_DB_URL: await through(stack.db_url) };
  return { env, [Symbol.dispose]: () => proxies.dispose() };
}

/** Resident memory. Only Linux keeps the peak; elsewhere this is the present size. */
function peakMemoryMb(pid: number | undefined): number {
  const kilobytes =
    process.platform === "linux"
      ? /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]
      : execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "utf8" });
  return Number(kilobytes) / 1024;
}

/** Linux's `ps` gives only whole seconds, and its /proc hundredths. */
function cpuSeconds(pid: number | undefined): number {
  if (process.platform === "linux") {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, "utf8").split(" ").slice(13, 15);
    return (Number(user) + Number(system)) / 100;
  }
  const time = execFileSync("ps", ["-o", "time=", "-p", String(pid)], { encoding: "utf8" });
  return time.split(":").reduce((seconds, part) => seconds * 60 + Number(part), 0);
}
