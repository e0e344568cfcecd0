import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { type LoopbackServer, serveOnLoopback } from "../network/loopback.ts";
import { proxy } from "../network/proxy.ts";
import { ServerProcess } from "../processes/server-process.ts";
import { currentBundles } from "./bundles.ts";
import type { DeclaredFunction } from "./declared-functions.ts";
import { DENO, DENO_RESOLUTION_FLAGS } from "./deno.ts";

export const FUNCTIONS_PREFIX = "/functions/v1";

/** A hosted function has 256 MB. Left to itself on a large machine, V8 would also keep 48 MB for new objects. */
const HEAP_LIMITS = "--v8-flags=--max-old-space-size=256,--max-semi-space-size=4";

export interface FunctionPoolOptions {
  /** A name whose value is undefined is left unset. */
  env: Environment;
  logFile: string;
  size?: number;
  /** The bundles of those in config.toml by default. */
  functions?: readonly DeclaredFunction[];
}

export interface FunctionPool {
  processes: readonly ServerProcess[];
  /** Hands a request for /functions/v1/... to the next process that is up. */
  handle(request: IncomingMessage, response: ServerResponse): void;
  stop(): Promise<void>;
}

export interface FunctionServer extends LoopbackServer {
  processes: readonly ServerProcess[];
}

export async function startFunctionPool(options: FunctionPoolOptions): Promise<FunctionPool> {
  const { env, logFile, size = 1, functions = await currentBundles() } = options;
  const permissions = ["--allow-net", "--allow-env", "--allow-read", "--allow-sys", "--no-prompt"];
  const host = [join(import.meta.dirname, "deno-host.ts"), JSON.stringify(functions)];
  const command = [DENO, "run", ...permissions, HEAP_LIMITS, ...DENO_RESOLUTION_FLAGS, ...host] as const;
  const program = { name: "Deno", command, env: { DENO_NO_UPDATE_CHECK: "1", ...env }, logFile };
  const processes = Array.from({ length: size }, () => new ServerProcess(program));

  async function stop(): Promise<void> {
    await Promise.all(processes.map((each) => each.stop()));
  }

  try {
    await Promise.all(processes.map((each) => each.start()));
  } catch (error) {
    await stop();
    throw error;
  }

  let turn = 0;
  return {
    processes,
    stop,
    handle(request, response): void {
      const ports = processes.map((each) => each.port).filter((port) => port !== undefined);
      proxy(request, response, ports[turn++ % ports.length], request.url?.slice(FUNCTIONS_PREFIX.length) ?? "/");
    },
  };
}

/** A pool on an origin of its own, for running the functions with other settings beside a stack. */
export async function startFunctionServer(options: FunctionPoolOptions): Promise<FunctionServer> {
  const pool = await startFunctionPool(options);
  const server = await serveOnLoopback(pool.handle);
  return { origin: server.origin, processes: pool.processes, close: () => server.close().then(pool.stop) };
}
