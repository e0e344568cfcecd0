import { expect, test } from "vitest";
import { page, save, storefront } from "./metaobject-calls.ts";
import { control, installedShop, newShop, PAGE_TYPE } from "./own-simulator.ts";

const HOME = { type: PAGE_TYPE, handle: "home" };
const seen = async (shop, handle) => (await storefront(shop, handle)).body.data.metaobject;

test("a storefront sees a page only while it is active, and only under its full type", async () => {
  const shop = await installedShop();
  await save(shop, page("home"), { title: "Welcome" });
  expect(await seen(shop, HOME)).toBeNull();

  const { id, updatedAt } = (await save(shop, page("home"), undefined, "ACTIVE")).metaobject;
  const fields = [{ key: "title", type: "single_line_text_field", value: "Welcome" }];
  expect(await seen(shop, HOME)).toEqual({ ...HOME, id, updatedAt, fields, field: { value: "Welcome" } });
  expect(await seen(shop, page("home"))).toBeNull();

  await save(shop, page("home"), undefined, "DRAFT");
  expect(await seen(shop, HOME)).toBeNull();
});

test("an entry without a status is seen if its type is public", async () => {
  const shop = await newShop({
    definitions: [
      { type: "open", storefront: "public_read", fields: [] },
      { type: "private", fields: [] },
    ],
  });
  const [open, hidden] = ["open", "private"].map((type) => ({ type, handle: "one" }));
  await control.saveMetaobject(shop, [open, hidden]);
  expect([await seen(shop, open), await seen(shop, hidden)]).toMatchObject([open, null]);
});

test("only the shop's own storefront token is taken", async () => {
  const shop = await installedShop();
  for (const token of ["", shop.access, await control.storefrontToken(await newShop())]) {
    expect((await storefront(shop, HOME, token)).status).toBe(401);
  }
});
