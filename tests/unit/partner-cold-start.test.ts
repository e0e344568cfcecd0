import { build } from "esbuild";
import { expect, test } from "vitest";

/** Everything that runs when a function starts: what it imports, short of `import()`. */
async function loadedAtStart(name: string) {
  const entry = `supabase/functions/${name}/index.ts`;
  const options = { bundle: true, write: false, format: "esm", platform: "node", packages: "external" } as const;
  const { metafile } = await build({ ...options, entryPoints: [entry], metafile: true });
  const loaded = new Set([entry]);
  for (const file of loaded) {
    for (const { kind, path } of metafile.inputs[file]?.imports ?? []) if (kind !== "dynamic-import") loaded.add(path);
  }
  return loaded;
}

test.for([
  ["kustomizer_shopify_metaobject_upsert", false],
  ["shopify_app_uninstalled", false],
  ["maintenance", true],
] as const)("%s starts with the code that calls partners: %s", async ([name, expected]) => {
  const loaded = await loadedAtStart(name);
  expect(loaded.has("supabase/functions/_shared/partners/call-partner.ts")).toBe(expected);
  expect(loaded.has("ipaddr.js")).toBe(expected);
});
