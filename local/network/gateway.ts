import type { RequestListener } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { FUNCTIONS_PREFIX, type FunctionPool } from "../functions/function-pool.ts";
import type { ServerProcess } from "../processes/server-process.ts";
import { proxy } from "./proxy.ts";

export interface WebApp {
  fetch(request: Request): Response | Promise<Response>;
}

interface Services {
  functions: FunctionPool;
  vercel: ServerProcess;
  lite: WebApp;
  mailbox: WebApp;
  portal: WebApp;
}

/** Puts Supabase, Vercel and the mailbox on one origin. */
export function gateway(services: Services): RequestListener {
  const mounts: [prefix: string, listener: RequestListener][] = [
    [FUNCTIONS_PREFIX, services.functions.handle],
    ["/rest/v1", listenerFor(services.lite)],
    ["/auth/v1", listenerFor(services.lite)],
    ["/api", toVercel],
    ["/shopify", toVercel],
    ["/mailbox", listenerFor(services.mailbox)],
  ];
  const portal = listenerFor(services.portal);

  function toVercel(...[request, response]: Parameters<RequestListener>): void {
    proxy(request, response, services.vercel.port, request.url ?? "/");
  }

  return (request, response) => {
    const path = `${request.url?.split("?", 1)[0]}/`;
    const listener = mounts.find(([prefix]) => path.startsWith(`${prefix}/`))?.[1] ?? portal;
    listener(request, response);
  };
}

function listenerFor(app: WebApp): RequestListener {
  // The stack may share its process with tests, whose Request and Response must stay the standard ones.
  return getRequestListener((request) => app.fetch(request), { overrideGlobalObjects: false });
}
