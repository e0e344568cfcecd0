import { mkdtemp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import manifest from "../../client/package.json" with { type: "json" };
import { DENO } from "../../local/functions/deno.ts";
import { serveOnLoopback } from "../../local/network/loopback.ts";
import { runProgram } from "../../local/processes/run-program.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { openPage } from "../support/browser.ts";
import { stack } from "../support/stack.ts";

const folder = await mkdtemp(join(tmpdir(), "kustomizer-test-"));
const installed = join(folder, "node_modules", "kustomizer-client");
const env = {
  PATH: process.env.PATH,
  HOME: process.env.HOME,
  DENO_DIR: join(folder, "deno"),
  DENO_NO_UPDATE_CHECK: "1",
};
const run = (...command: [string, ...string[]]) => runProgram(command.join(" "), command, { cwd: folder, env });
const TSC = join(PROJECT_ROOT, "node_modules/typescript/bin/tsc");
const tsc = (...args: string[]) => run(process.execPath, TSC, "--strict", "--skipDefaultLibCheck", ...args);

const EDITOR = `
  import { createClient, KustomizerError } from "kustomizer-client";
  const client = createClient({ url: "${stack.url}" });
  const version: string = (await client.call("health", {})).version;
  const refused = await client.call("store_get", { domain: "brand.example" }).catch((error: unknown) => error);
  export const seen = [version, refused instanceof KustomizerError && refused.reason].join(" ");
  console.log(seen);

  export async function mistakes(error: KustomizerError) {
    // @ts-expect-error: there is no such function.
    await client.call("store_fetch", {});
    // @ts-expect-error: a domain is text.
    await client.call("store_get", { domain: 1 });
    // @ts-expect-error: the handle is missing.
    await client.call("kustomizer_shopify_metaobject_get", { domain: "brand.example" });
    // @ts-expect-error: an entry has no such field.
    for await (const entry of client.metaobjects({ domain: "brand.example", type: "page" })) entry.title;
    // @ts-expect-error: there is no such reason.
    return error.reason === "NO_SUCH_REASON";
  }`;
const SEEN = `${manifest.version} AUTHENTICATION_REQUIRED`;

// What client/README.md says to do. Offline, since the package must need nothing from a registry.
beforeAll(async () => {
  const pack = ["npm", "pack", "./client", "--pack-destination", folder] as const;
  await runProgram("npm pack", pack, { cwd: PROJECT_ROOT, env });
  await writeFile(join(folder, "package.json"), "{}");
  await run("npm", "install", "--offline", "--no-audit", `./kustomizer-client-${manifest.version}.tgz`);
  await writeFile(join(folder, "editor.mts"), EDITOR);
  await tsc("editor.mts", "--module", "nodenext", "--noCheck");
});
afterAll(() => rm(folder, { recursive: true }));

test("it installs alone, with no install script, in far less than 10 MB", async () => {
  expect((await readdir(join(folder, "node_modules"))).sort()).toEqual([".package-lock.json", "kustomizer-client"]);
  expect(await readFile(join(folder, "package-lock.json"), "utf8")).not.toContain("hasInstallScript");
  expect(Number.parseInt(await run("du", "-sk", "node_modules"), 10)).toBeLessThan(1024);
});

test.each([
  ["nodenext", "nodenext"],
  ["bundler", "esnext"],
])("mistakes are type errors, and nothing else is, with moduleResolution %s", async (resolution, module) => {
  const options = ["--moduleResolution", resolution, "--module", module, "--target", "es2020"];
  expect(await tsc("editor.mts", "--noEmit", ...options)).toBe("");
});

test("its types are exactly those of the API's schemas", async () => {
  const source = `
    import type * as Packed from "./node_modules/kustomizer-client/dist/api.js";
    import type * as Source from "${join(PROJECT_ROOT, "client/api.js")}";
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    export const same: [
      Same<Packed.Functions, Source.Functions>,
      Same<Packed.Metaobject, Source.Metaobject>,
      Same<Packed.UserError, Source.UserError>,
      Same<Packed.Reason, Source.Reason>,
    ] = [true, true, true, true];`;
  await writeFile(join(folder, "same.mts"), source);
  const options = ["--module", "nodenext", "--allowImportingTsExtensions", "--skipLibCheck"];
  expect(await tsc("same.mts", "--noEmit", ...options)).toBe("");
  expect(await readFile(join(installed, "dist/api.d.ts"), "utf8")).not.toMatch(/\bany\b/);
});

test("it calls a function from Node", async () => {
  expect(await run(process.execPath, "editor.mjs")).toBe(`${SEEN}\n`);
});

test.each([
  ["commonjs", "node10"],
  ["node16", "node16"],
])("a CommonJS project compiles and runs, with module %s", async (module, resolution) => {
  const source = `
    import { createClient, KustomizerError } from "kustomizer-client";
    // @ts-expect-error: a domain is text.
    createClient({ url: "${stack.url}" }).call("store_get", { domain: 1 }).catch((error: unknown) => {
      console.log(error instanceof KustomizerError && error.reason);
    });`;
  await writeFile(join(folder, "server.ts"), source);
  expect(await tsc("server.ts", "--module", module, "--moduleResolution", resolution, "--target", "es2016")).toBe("");
  // As on a Node that cannot require an ES module.
  expect(await run(process.execPath, "--no-experimental-require-module", "server.js")).toBe(
    "AUTHENTICATION_REQUIRED\n",
  );
});

test("it calls a function from Deno, which reads its types too", async () => {
  expect(await run(DENO, "run", "--check", "--allow-net", "--no-lock", "editor.mts")).toBe(`${SEEN}\n`);
});

test("it calls a function from a page of another origin", async () => {
  const page = await openPage("about:blank");
  const imports = { "kustomizer-client": "/node_modules/kustomizer-client/dist/index.js" };
  const html = `<script type="importmap">${JSON.stringify({ imports })}</script>
    <script type="module">import { seen } from "/editor.mjs"; document.title = seen;</script>`;
  const site = await serveOnLoopback(async ({ url }, response) => {
    if (!url.endsWith("js")) response.setHeader("content-type", "text/html").end(html);
    else response.setHeader("content-type", "text/javascript").end(await readFile(join(folder, url)));
  });
  onTestFinished(site.close);
  await page.goto(site.origin);
  await expect.poll(() => page.title()).toBe(SEEN);
});
