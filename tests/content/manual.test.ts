import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { runProgram } from "../../local/processes/run-program.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { createKey } from "../support/api-keys.ts";
import { bareStore } from "../support/content.ts";
import { shopify, stack } from "../support/stack.ts";

test("the examples in docs/content.md run in order, and print what their comments say", async () => {
  const manual = await readFile(join(PROJECT_ROOT, "docs/content.md"), "utf8");
  const contents = [...manual.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code).join("");
  const promised = [...contents.matchAll(/console\.log.*; \/\/ (.*)/g)].map(([, line]) => line);
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: PROJECT_ROOT },
    alias: { "kustomizer-client": join(PROJECT_ROOT, "client/index.ts") },
    bundle: true,
    format: "esm",
    write: false,
  });

  // The reader takes some seconds between two steps, in which Shopify's list catches up.
  const store = await bareStore({ shop: { settings: { indexLagMs: 0 } } });
  const env = {
    KUSTOMIZER_URL: stack.url,
    STORE_DOMAIN: store.domain,
    STORE_KEY: (await createKey(store)).text,
    SHOP_URL: `${shopify.origin}/${store.shop.domain}`,
    STOREFRONT_TOKEN: await shopify.storefrontToken(store.shop),
  };
  const printed = await runProgram("The examples", [process.execPath, "--input-type=module"], {
    env,
    input: outputFiles[0].text,
  });
  expect(promised.length).toBeGreaterThan(4);
  expect(printed.trim().split("\n")).toEqual(promised);
});
