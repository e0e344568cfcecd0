import { describe, expect, test } from "vitest";
import { asFields, bareStore, contentOf, PAGE, valuesOf } from "../support/content.ts";
import { functionsWith, shopify } from "../support/stack.ts";
import { addMember } from "../support/stores.ts";
import { outcome } from "../support/teams.ts";

const CONFLICT = "409 CONTENT_CONFLICT";
const titled = (title: string, base_revision?: string | null) => ({ fields: asFields({ title }), base_revision });

test("a revision follows the values and the status, and not the definition", async () => {
  const { shop, get, list, save, saveTitle } = await bareStore({ shop: { settings: { indexLagMs: 0 } } });
  const { revision } = await saveTitle("home", "One");
  const others = [await saveTitle("home", "Two"), await saveTitle("home", "One", { status: "ACTIVE" })];
  expect(new Set([revision, ...others.map((each) => each.revision)]).size).toBe(3);

  await save("home", { status: "DRAFT" });
  const fields = ["note", "title"].map((key) => ({ key, type: "single_line_text_field" as const }));
  await shopify.define(shop, { type: PAGE, publishable: true, fields });
  expect((await get("home")).body.metaobject.revision).toBe(revision);
  expect((await list({ with_fields: true })).body.metaobjects).toMatchObject([{ revision }]);
});

test("of two tabs that edit one JSON field, the second is told what is there, and writes nothing", async () => {
  const { shop, get, save, saveTitle } = await bareStore();
  const { revision: base_revision } = await saveTitle("home", "Home");
  const edit = (layout: string) => save("home", { fields: asFields({ layout }), base_revision });

  const first = (await edit('{"hero":"new"}')).body.metaobject;
  expect((await edit('{"footer":"new"}')).body).toMatchObject({
    reason: "CONTENT_CONFLICT",
    details: { metaobject: first },
  });
  expect((await get("home")).body.metaobject).toEqual(first);
  expect(await shopify.count(shop, "metaobjectUpsert")).toBe(2);
});

test("every kind of change from a revision that an outside edit has ended is refused", async () => {
  const { shop, save, remove, restore, history, saveTitle, editOutside } = await bareStore();
  const { revision: base_revision } = await saveTitle("home", "Ours");
  const [{ id }] = (await history()).body.versions;
  await editOutside("home", { title: "Theirs" });
  for (const change of [
    () => save("home", titled("Again", base_revision)),
    () => save("home", titled("Theirs", base_revision)),
    () => save("home", { status: "ACTIVE", base_revision }),
    () => remove("home", { base_revision }),
    () => restore(id, { base_revision }),
  ]) {
    expect(await outcome(change())).toBe(CONFLICT);
  }
  expect(await shopify.metaobjects(shop)).toMatchObject([{ status: "DRAFT", values: [{ value: "Theirs" }] }]);
});

test("a null base means that there must be no such entry", async () => {
  const { save, remove, saveTitle } = await bareStore();
  const { revision } = await saveTitle("home", "First", { base_revision: null });
  expect(await outcome(save("Home", titled("Second", null)))).toBe(CONFLICT);
  await remove("home");
  expect((await save("home", titled("Second", revision))).body.details).toEqual({ metaobject: null });
  expect((await save("home", titled("Second", ""))).body.details.fields).toMatchObject([{ field: "base_revision" }]);
});

test("of many changes from one revision, in two processes and under every spelling, exactly one wins", async () => {
  const store = await bareStore({ shop: { settings: { latencyMs: 20 } } });
  const elsewhere = contentOf(store.domain, { user: store.owner, origin: await functionsWith({}) });
  await elsewhere.save("warm", titled("Warm"));
  const { type, revision } = await store.saveTitle("home", "Start");

  const answers = await Promise.all(
    Array.from({ length: 12 }, (_, n) =>
      [store, elsewhere][n % 2].save(
        { type: [PAGE, type, type.toUpperCase()][n % 3], handle: n < 6 ? "home" : "HOME" },
        titled(`Tab ${n}`, revision),
      ),
    ),
  );
  expect((await Promise.all(answers.map(outcome))).sort()).toEqual(["200", ...Array(11).fill(CONFLICT)]);
  const winner = answers.findIndex(({ status }) => status === 200);
  expect(await store.story("home")).toEqual(["saved Start", `saved Tab ${winner}`]);
});

test("saves with no base all go ahead, and history has them in the order of Shopify's writes", async () => {
  const { get, save, story } = await bareStore({ shop: { settings: { latencyMs: 20 } } });
  const titles = Array.from({ length: 8 }, (_, n) => `Save ${n}`);
  expect(await Promise.all(titles.map((title) => outcome(save("home", titled(title)))))).toEqual(Array(8).fill("200"));
  const told = await story("home");
  expect(told.toSorted()).toEqual(titles.map((title) => `saved ${title}`));
  expect(`saved ${(await get("home")).body.metaobject.displayName}`).toBe(told.at(-1));
});

describe("a repeat of a change whose answer was lost", () => {
  test("gets that answer, though Shopify rewrote the value, and is written and logged once", async () => {
    const definitions = [{ type: "event", fields: [{ key: "starts", type: "date_time" as const }] }];
    const { shop, save, activity } = await bareStore({ shop: { definitions } });
    const send = () =>
      save(
        { type: "event", handle: "fair" },
        { fields: asFields({ starts: "2027-03-01T12:30:00" }), base_revision: null },
      );
    const { body } = await send();
    expect(valuesOf(body.metaobject)).toEqual({ starts: "2027-03-01T12:30:00+00:00" });
    expect((await send()).body).toEqual(body);
    expect(await shopify.count(shop, "metaobjectUpsert")).toBe(1);
    expect((await activity()).filter(({ action }) => action === "metaobject.saved")).toHaveLength(1);
  });

  test("undoes nothing that came after it", async () => {
    const { save, remove, restore, history, saveTitle, editOutside, story } = await bareStore();
    const { revision } = await saveTitle("home", "One");
    const [{ id }] = (await history()).body.versions;
    const second = await saveTitle("home", "Two", { base_revision: revision });
    await editOutside("home", { layout: "{}" });
    expect((await save("home", titled("Two", revision))).body.metaobject).toEqual(second);

    const third = await saveTitle("home", "Three");
    expect((await save("home", titled("Two", revision))).body.metaobject).toEqual(second);

    const deleting = () => remove("home", { base_revision: third.revision });
    const restoring = () => restore(id, { base_revision: null });
    for (const repeated of [deleting, deleting, restoring, restoring, deleting]) {
      expect((await repeated()).body).toMatchObject(repeated === deleting ? { deleted: true } : { ok: true });
    }
    expect((await story("home")).slice(-3)).toEqual(["saved Three", "deleted Three", "restored One"]);
  });

  test("is not mistaken for another person's, or for a new one after the entry was back at its base", async () => {
    const { domain, save, saveTitle, editOutside } = await bareStore();
    const colleague = contentOf(domain, { user: await addMember(domain, "admin") });
    for (const handle of ["through-us", "outside"]) {
      const publishing = { status: "ACTIVE", base_revision: (await saveTitle(handle, "One")).revision };
      await save(handle, publishing);
      expect(await outcome(colleague.save(handle, publishing))).toBe(CONFLICT);

      if (handle === "outside") await editOutside(handle, { title: "Two" }, "DRAFT");
      else for (const change of [{ status: "DRAFT" }, titled("Two")]) await save(handle, change);
      expect(await outcome(save(handle, publishing)), handle).toBe(CONFLICT);
    }
  });
});
