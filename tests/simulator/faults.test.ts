import { expect, test } from "vitest";
import { control, graphql, installedShop, refresh, upsert } from "./own-simulator.ts";

test.each([
  [{ kind: "gateway-error" }, 503, "<html>", 0],
  [{ kind: "lost-answer" }, 520, "<html>", 1],
  [{ kind: "redirect" }, 307, "", 0],
  [{ kind: "rate-limit" }, 429, "Too many", 0],
  [{ kind: "throttled" }, 200, "THROTTLED", 0],
  [{ kind: "access-denied" }, 200, "ACCESS_DENIED", 0],
  [{ kind: "malformed" }, 200, '{"data":{"', 0],
  [{ kind: "delay", ms: 1 }, 200, "userErrors", 1],
  [{ kind: "respond", status: 418, body: { errors: "odd" }, when: "after" }, 418, "odd", 1],
])("%j strikes once", async (fault, status, text, written) => {
  const shop = await installedShop();
  await control.addFault(shop, { on: "graphql", ...fault });
  expect(await upsert(shop, {})).toMatchObject({ status, text: expect.stringContaining(text) });
  expect(await control.metaobjects(shop)).toHaveLength(written);
  expect((await graphql(shop)).body.data.shop.id).toContain(shop.id);
});

test("a lasting fault keeps to its shop and endpoint, and shows in the log", async () => {
  const [shop, other] = [await installedShop(), await installedShop()];
  await control.addFault(shop, { on: "token", kind: "drop", times: "until-cleared" });
  await expect(refresh(shop)).rejects.toThrow("fetch failed");
  await expect(refresh(shop)).rejects.toThrow("fetch failed");
  expect([(await refresh(other)).status, (await graphql(shop)).status]).toEqual([200, 200]);
  await control.clearFaults(shop);
  await refresh(shop);
  expect((await control.requests(shop)).map(({ status }) => status)).toEqual([null, null, 200, 200]);
  expect(await control.count(shop, "refresh")).toBe(3);
});

test("a hang lasts until the caller gives up", async () => {
  const shop = await installedShop();
  await control.addFault(shop, { on: "graphql", kind: "hang" });
  const caller = new AbortController();
  const outcome = graphql(shop, undefined, {}, caller.signal).catch((error) => error.name);
  await expect.poll(() => control.count(shop, "graphql")).toBe(1);
  caller.abort();
  expect(await outcome).toBe("AbortError");
});

test.each([
  ["before", 401],
  ["after", 200],
])("an uninstall overtakes a refresh held %s its effect", async (when, status) => {
  const shop = await installedShop();
  const hold = await control.hold(shop, { on: "token", when });
  const answer = refresh(shop);
  await hold.reached();
  await control.uninstall(shop, { deliver: false });
  await hold.release();
  expect((await answer).status).toBe(status);
});
