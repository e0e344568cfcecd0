import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { expect, test } from "vitest";
import clientManifest from "../../client/package.json" with { type: "json" };
import { SUPABASE_DIR } from "../../local/project-paths.ts";
import manifest from "../../package.json" with { type: "json" };
import lockfile from "../../package-lock.json" with { type: "json" };
import * as catalog from "../../supabase/functions/_shared/api/catalog.ts";
import { PARTNER_FUNCTION } from "../../supabase/functions/_shared/partners/wire.ts";
import { VERSION } from "../../supabase/functions/_shared/platform/runtime/version.ts";
import importMap from "../../supabase/functions/import_map.json" with { type: "json" };

test("every function's folder is in config.toml and in the catalog, and nothing else is", () => {
  const folders = readdirSync(join(SUPABASE_DIR, "functions"), { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith("_"))
    .map(({ name }) => name);
  const { functions } = parse(readFileSync(join(SUPABASE_DIR, "config.toml"), "utf8"));
  const declaration = { verify_jwt: false, import_map: "./functions/import_map.json" };
  expect({ ...functions }).toEqual(Object.fromEntries(folders.map((name) => [name, declaration])));
  // The partner protocol has a format and a manual of its own.
  const described = [...Object.values(catalog).map(({ name }) => name), PARTNER_FUNCTION];
  expect(described.sort()).toEqual(folders.sort());
});

test("the functions are deployed with the versions that are tested", () => {
  expect(VERSION).toBe(manifest.version);
  for (const [specifier, target] of Object.entries(importMap.imports)) {
    const [, name, path] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier);
    expect(target).toBe(`npm:${name}@${manifest.dependencies[name]}${path}`);
  }
  // Supabase's Deno cannot read a newer Deno's lockfile.
  expect(existsSync(join(SUPABASE_DIR, "functions", "deno.lock"))).toBe(false);
});

test("the client's version names the API that its types describe", () => {
  expect(clientManifest.version).toBe(manifest.version);
});

test("the lockfile has every platform's packages, without which `npm ci` fails, and no registry's address", () => {
  const locked = new Set(Object.keys(lockfile.packages).map((path) => path.split("node_modules/").at(-1)));
  const entries = Object.values(lockfile.packages);
  const optional = entries.flatMap((entry) => Object.keys(entry.optionalDependencies ?? {}));
  expect(optional).toContain("@deno/darwin-arm64");
  expect(optional.filter((name) => !locked.has(name))).toEqual([]);
  expect(entries.filter((entry) => !entry.version || entry.resolved)).toEqual([]);
});
