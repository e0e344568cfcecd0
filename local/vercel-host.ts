// Stands where Vercel does. A process of its own, because the routes read their settings from process.env.
import { getRequestListener } from "@hono/node-server";
import { routes } from "../portal/api/routes.ts";
import { serveOnLoopback } from "./loopback.ts";

async function serve(request: Request): Promise<Response> {
  const { pathname } = new URL(request.url);
  const route = routes.find(({ pattern }) => pattern.test(pathname));
  if (!route) return new Response("Not found", { status: 404 });
  try {
    return await route.handler(request);
  } catch (error) {
    console.error(`${pathname} failed:`, error);
    return new Response("Internal server error", { status: 500 });
  }
}

const { origin } = await serveOnLoopback(getRequestListener(serve, { overrideGlobalObjects: false }));
console.log(JSON.stringify({ listening: Number(new URL(origin).port) }));
process.stdin.on("close", () => process.exit()).resume();
