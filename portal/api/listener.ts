import { getRequestListener } from "@hono/node-server";
import { routes } from "./routes.ts";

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

/** Every route as one Node request listener, which is what Vercel runs. */
export default getRequestListener(serve, { overrideGlobalObjects: false });
