import { readdir, readFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { Hono } from "hono";
import { getMimeType } from "hono/utils/mime";
import { withEnvironment } from "../../portal/hosting/environment.ts";
import { ASSET_CACHE_CONTROL, ASSETS_PATH, PAGE_CACHE_CONTROL, securityHeaders } from "../../portal/hosting/headers.ts";
import { portalEnvironment } from "../../portal/hosting/public-settings.ts";
import { Settings as ProductSettings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { WebApp } from "../network/gateway.ts";
import type { Settings } from "../settings/settings.ts";
import { currentPortalBuild } from "./portal-build.ts";

const PAGE = "/index.html";

/** Answers every path that is not an API's. Loading a page builds the portal, if its sources have changed. */
export function portalSite(settings: Settings): WebApp {
  const environment = portalEnvironment(new ProductSettings(settings));
  const headers = securityHeaders(environment.supabaseUrl);
  // Files of earlier builds stay, for the tabs that are still open on them.
  const files = new Map<string, Uint8Array<ArrayBuffer>>();
  let loaded: string | undefined;
  let loading: Promise<void> | undefined;

  async function load(): Promise<void> {
    const directory = await currentPortalBuild();
    if (directory === loaded) return;
    for (const entry of await readdir(directory, { recursive: true, withFileTypes: true })) {
      const path = join(entry.parentPath, entry.name);
      if (entry.isFile()) files.set(`/${relative(directory, path)}`, await readFile(path));
    }
    loaded = directory;
  }

  return new Hono()
    .get("*", async (context) => {
      const { path } = context.req;
      if (path === PAGE || !files.has(path)) {
        loading ??= load().finally(() => {
          loading = undefined;
        });
        await loading;
      }
      const isAsset = path.startsWith(ASSETS_PATH);
      const file = path === PAGE ? undefined : files.get(path);
      if (isAsset && !file) return context.text("There is no such file.", 404, headers);
      const body = file ?? withEnvironment(new TextDecoder().decode(files.get(PAGE)), environment);
      return context.body(body, 200, {
        ...headers,
        "content-type": getMimeType(file ? path : PAGE) ?? "application/octet-stream",
        "cache-control": isAsset ? ASSET_CACHE_CONTROL : PAGE_CACHE_CONTROL,
      });
    })
    .onError((error, context) => context.text(error.message, 500, headers));
}
