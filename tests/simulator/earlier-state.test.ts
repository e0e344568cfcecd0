import { copyFileSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { SimulatorControl } from "../../local/shopify/control-client.ts";
import { startSimulator } from "../../local/shopify/simulator.ts";
import { listed, page, read, storefront } from "./metaobject-calls.ts";
import { app, PAGE_TYPE } from "./own-simulator.ts";

/** Written by the simulator when it still kept types and handles as they were given. */
const EARLIER = join(import.meta.dirname, "earlier-state.json");

test("a state file of an earlier version opens whole, and is the same after another restart", async () => {
  const folder = mkdtempSync(join(tmpdir(), "simulator-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const stateFile = join(folder, "shopify.json");
  copyFileSync(EARLIER, stateFile);
  await (await startSimulator({ app, stateFile })).close();
  const upgraded = readFileSync(stateFile, "utf8");

  const { origin, close } = await startSimulator({ app, stateFile });
  try {
    const control = new SimulatorControl(origin);
    const [before] = JSON.parse(readFileSync(EARLIER, "utf8")).shops;
    const shop = { ...(await control.getShop("kept")), origin, access: before.tokens[0].value };
    const entries = await control.metaobjects(shop);
    const contents = (list) => Object.fromEntries(list.map(({ id, values, updatedAt }) => [id, { values, updatedAt }]));
    expect(contents(entries)).toEqual(contents(Object.values(before.entries)));
    expect(entries.map(({ type, handle, values }) => `${values[0].value} is ${type}/${handle}`).sort()).toEqual([
      `$app:page/home is ${PAGE_TYPE}/home`,
      "Banner/top is banner-1/top",
      "banner/top is banner/top",
      "kustomizer_config/Home is kustomizer_config/home-2",
      "kustomizer_config/My page! is kustomizer_config/my-page-",
      "kustomizer_config/home is kustomizer_config/home",
      "kustomizer_config/home-1 is kustomizer_config/home-1",
    ]);
    expect(await listed(shop, { type: "kustomizer_config" })).toHaveLength(4);
    expect((await read(shop, page("home"))).fields).toContainEqual(
      expect.objectContaining({ value: "$app:page/home" }),
    );
    expect((await storefront(shop, { type: PAGE_TYPE, handle: "home" })).body.data.metaobject).not.toBeNull();
    expect(shop.settings).toMatchObject({ latencyMs: 1, indexLagMs: 2000, uninstallDeletesAppData: false });
    expect(shop.grantedScopes).toEqual(before.grantedScopes);

    const typesOf = async (name) => (await control.getShop(name)).definitions.map(({ type }) => type);
    expect(await typesOf("installed")).toEqual(["kustomizer_config", PAGE_TYPE]);
    expect(await typesOf("not-installed")).toEqual(["kustomizer_config"]);
  } finally {
    await close();
  }
  expect(JSON.parse(readFileSync(stateFile, "utf8"))).toEqual(JSON.parse(upgraded));
});
