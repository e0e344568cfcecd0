import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PROJECT_ROOT } from "../../../local/project-paths.ts";
import { forwardPartnerRequest } from "../../../portal/api/partners/forward.ts";
import { type Route, routes } from "../../../portal/api/routes.ts";
import * as partnerActions from "../../../supabase/functions/_shared/partners/actions.ts";
import partnerApi from "../../../supabase/functions/partner_api/index.ts";
import { combine, type Surface } from "./surface.ts";

const ORIGIN = "https://portal.example";

export async function portalSurface(): Promise<Surface> {
  const facts: string[] = [];
  for (const route of routes.filter(({ handler }) => handler !== forwardPartnerRequest)) {
    const path = exampleOf(route.pattern);
    facts.push(...(await methodsOf(route.handler, path)).map((method) => `${path} takes ${method}`));
  }
  // The partner protocol's refusals name the portal.
  const isPortalSet = Boolean(process.env.PORTAL_URL);
  process.env.PORTAL_URL ||= ORIGIN;
  for (const action of Object.keys(partnerActions)) {
    const methods = await methodsOf(partnerApi.fetch, `/partner_api/id/${action}`);
    facts.push(...methods.map((method) => `the partner action ${action} takes ${method}`));
  }
  if (!isPortalSet) delete process.env.PORTAL_URL;
  const urls = routes.map(({ pattern }) => ({ pattern: pattern.source, examples: [exampleOf(pattern)] }));
  return combine([{ facts, urls }, pageSurface()]);
}

/** A handler lists its methods when it refuses one, which it does before it reaches anything. */
async function methodsOf(handler: Route["handler"], path: string): Promise<string[]> {
  const { log } = console;
  // Each refusal is logged.
  console.log = () => {};
  try {
    const response = await handler(new Request(ORIGIN + path, { method: "UNKNOWN" }));
    return response.headers.get("allow")?.split(", ") ?? [];
  } finally {
    console.log = log;
  }
}

function exampleOf(pattern: RegExp): string {
  const path = pattern.source.replace(/^\^|(\\\/\?)?\$$|\\/g, "").replace(/(\.|\[.+?\])\+/g, "any");
  if (!pattern.test(path)) throw new Error(`exampleOf cannot make a path that matches ${pattern}. Extend it.`);
  return path;
}

/** Read as text, since the React app loads only in a browser. */
function pageSurface(): Surface {
  const read = (file: string): string => readFileSync(join(PROJECT_ROOT, "portal/src/app", file), "utf8");
  const pathsIn = (text: string): string[] =>
    [...text.matchAll(/(?:path=|^\s*)"(\/[^"*]*)"/gm)].map(([, path = ""]) => path);
  const source = read("routes.tsx");
  const paths = [...pathsIn(source), ...pathsIn(read("store-pages.tsx")).map((path) => `/app${path}`)];
  const pages = paths.map((path) => ({
    pattern: `^${path.replace(/\/:\w+(\??)/g, "(/[^/]+)$1")}$`,
    examples: [path.replace(/:\w+\??/g, "any")],
  }));
  const redirects = [...source.matchAll(/path=\{\/(.+)\/\}/g)].map(([, pattern = ""]) => ({
    pattern,
    examples: ["/", "/app"].filter((path) => new RegExp(pattern).test(path)),
  }));
  return { urls: [...pages, ...redirects] };
}
