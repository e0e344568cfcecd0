import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener, type HttpBindings } from "@hono/node-server";
import { Hono, type MiddlewareHandler } from "hono";
import { html } from "hono/html";
import { controlRoutes } from "./control/routes.ts";
import { graphqlCall } from "./graphql/admin-api.ts";
import { storefrontCall } from "./graphql/storefront-api.ts";
import { Throttle } from "./graphql/throttle.ts";
import { localOnly } from "./local-only.ts";
import { SearchIndex } from "./metaobjects/search-index.ts";
import { install } from "./oauth/installation.ts";
import { tokenCall } from "./oauth/token-endpoint.ts";
import { adminPages } from "./pages/admin.ts";
import { consentPage } from "./pages/consent.ts";
import { directoryPages } from "./pages/directory.ts";
import { embeddedAppPages } from "./pages/embedded-app.ts";
import { page } from "./pages/layout.ts";
import { browserScript } from "./pages/scripts.ts";
import { storefrontPage } from "./pages/storefront.ts";
import { type AppRegistration, UsageError } from "./state/model.ts";
import { ShopRegistry } from "./state/shop-registry.ts";
import { apiRoute } from "./traffic/api-route.ts";
import { FaultBoard } from "./traffic/faults.ts";
import { RequestLog } from "./traffic/request-log.ts";
import type { World } from "./world.ts";

const API_VERSION = /^(20\d\d-(01|04|07|10)|unstable)$/;
/** Longer than any client keeps an idle connection, so that none is closed just as it is reused. */
const KEEP_ALIVE_MS = 120_000;

export interface SimulatorOptions {
  /** A free port by default. */
  port?: number;
  /** Keeps shops, tokens and metaobjects across restarts. */
  stateFile?: string;
  app: AppRegistration;
}

export interface Simulator {
  origin: string;
  /** Writes the state file now, rather than a moment after the last change. */
  save(): void;
  close(): Promise<void>;
}

/** Serves `https://<shop>/<path>` as `<origin>/<shop>/<path>`, on loopback. */
export async function startSimulator({ port = 0, stateFile, app }: SimulatorOptions): Promise<Simulator> {
  const closing = new AbortController();
  const world: World = {
    // A copy, since a rotation changes its secrets.
    app: { ...app },
    registry: new ShopRegistry(app.id, stateFile),
    index: new SearchIndex(),
    faults: new FaultBoard(),
    log: new RequestLog(),
    throttle: new Throttle(),
    closing: closing.signal,
  };
  // As after `shopify app deploy`, which brings new definitions and grants no scope.
  for (const shop of world.registry.shops) if (shop.grantedScopes) install(app, shop, shop.grantedScopes);
  const listener = getRequestListener(routes(world).fetch, { overrideGlobalObjects: false });
  const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS }, listener).listen(port, "127.0.0.1");
  await once(server, "listening");

  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    save: () => world.registry.flush(),
    async close(): Promise<void> {
      closing.abort();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
      world.registry.flush();
    },
  };
}

const knownVersion: MiddlewareHandler = async (c, next) =>
  API_VERSION.test(c.req.param("version") ?? "") ? next() : c.notFound();

function routes(world: World): Hono<{ Bindings: HttpBindings }> {
  return new Hono<{ Bindings: HttpBindings }>()
    .use(localOnly)
    .route("/_control", controlRoutes(world))
    .get("/cdn.shopify.com/shopifycloud/app-bridge.js", async (c) =>
      c.body(await browserScript("app-bridge", world.app), 200, { "content-type": "text/javascript; charset=utf-8" }),
    )
    .post("/:shop/admin/oauth/access_token", apiRoute(world, "token", tokenCall))
    .post("/:shop/admin/api/:version/graphql.json", knownVersion, apiRoute(world, "graphql", graphqlCall))
    .post("/:shop/api/:version/graphql.json", knownVersion, apiRoute(world, "storefront", storefrontCall))
    .route("/", directoryPages(world))
    .route("/", consentPage(world))
    .route("/", adminPages(world))
    .route("/", embeddedAppPages(world))
    .route("/", storefrontPage(world))
    .notFound((c) => c.json({ errors: "Not Found" }, 404))
    .onError((error, c) => {
      const status = error instanceof UsageError ? 400 : 500;
      if (status === 500 && !c.req.raw.signal.aborted) console.error("The Shopify simulator failed:", error);
      return c.req.header("accept")?.includes("text/html")
        ? c.html(page("That did not work", html`<section role="alert">${error.message}</section>`), status)
        : c.json({ errors: error.message }, status);
    });
}
