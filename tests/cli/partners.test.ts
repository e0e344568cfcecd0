import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ExamplePartner } from "../../examples/partner/partner.ts";
import { kustomizer, settingsFile } from "../support/cli.ts";
import { readWith, startPartner } from "../support/partners.ts";
import { stack } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";
import { uniqueName, uniqueShop } from "../support/unique.ts";

const partner = (...args: string[]) => kustomizer(["partner", ...args, "--json"]);
const details = (id: string) => ["--id", id, "--name", "Search", "--email", "Dev <DEV@partner.example>"];

test("add prints the secret once, and update changes only what it is given", async () => {
  const id = uniqueName("search");
  const add = () => partner("add", ...details(id), "--base-url", " https://API.partner.example/v1/ ");
  const { json } = await add();
  expect(json).toEqual({ ok: true, partner_id: id, secret: expect.stringMatching(/^[A-Za-z0-9]{48}$/) });
  expect((await add()).json.message).toBe(`The id ${id} is taken. Choose another, or use \`partner update\`.`);

  const list = await partner("list");
  expect(list.stdout).not.toContain(json.secret);
  const added = list.json.partners.find((each) => each.partner_id === id);
  expect(added).toMatchObject({
    email: "dev@partner.example",
    base_url: "https://api.partner.example/v1",
    auth_mode: "secret",
    connect_mode: "nonce",
    permission: "READ_ONLY",
    connect_path: "/kustomizer/connect",
    disconnect_path: "/kustomizer/disconnect",
    sync_path: null,
  });

  const logo = join(stack.dataDir, `${id}.svg`);
  await writeFile(logo, '\ufeff<?xml version="1.0"?>\r\n<svg xmlns="http://www.w3.org/2000/svg"/>');
  const changes = ["--path-prefix", "/x/", "--verify-path", "/check", "--sync-path", "/push", "--logo", logo];
  const paths = {
    connect_path: "/x/connect",
    verify_path: "/check",
    approved_path: "/x/approved",
    disconnect_path: "/x/disconnect",
  };
  const updated = await partner("update", id, ...changes);
  expect(updated.json.partner).toEqual({ ...added, ...paths, sync_path: "/push", has_logo: true });
  const cleared = await partner("update", id, "--sync-path", "none", "--logo", "none");
  expect(cleared.json.partner).toEqual({ ...added, ...paths });
});

test.for(["secret", "hmac"] as const)("the printed secret works in %s mode", async (auth) => {
  const partnerId = uniqueName("search");
  const added = await partner("add", ...details(partnerId), "--base-url", "https://partner.example", "--auth", auth);
  const config = { kustomizerUrl: stack.url, partnerId, secret: added.json.secret, auth, connect: "nonce" } as const;
  expect(await new ExamplePartner(config).status(uniqueShop())).toMatchObject({ status: "not_connected" });
});

test("bad input is refused with its cause", async () => {
  const add = ["add", ...details(uniqueName("bad"))];
  const hosted = await settingsFile({ ...stack.env, PARTNER_ALLOW_LOOPBACK: undefined });
  for (const [args, message] of [
    [["add", ...details("Bad Id"), "--sync-path", "sync"], /^baseUrl is required; syncPath must be a path.*; id must/],
    [[...add, "--base-url", "http://partner.example"], "--base-url must start with https://"],
    [[...add, "--base-url", "https://127.0.0.1", "--settings", hosted], "--base-url is not on the public internet"],
    [["update", "nobody", "--logo", join(stack.dataDir, "stack.json")], "is neither a PNG nor an SVG"],
    [["update", "nobody"], "Give a setting to change"],
    [["rotate", "nobody", "--yes"], "No partner has the id nobody"],
  ] as const) {
    const { code, json } = await partner(...args);
    expect(code).not.toBe(0);
    expect(json.message).toMatch(message);
  }
});

test("rotating keeps the stores connected, and deactivating ends them for good", async () => {
  const [store, app] = await Promise.all([connectedStore(), startPartner()]);
  await app.decide(store, "connect");
  const token = app.tokenFor(store);

  const { secret } = (await partner("rotate", app.id, "--auth", "hmac", "--yes")).json;
  await expect(app.statusOf(store)).rejects.toThrow("TOKEN_INVALID");
  Object.assign(app.config, { secret, auth: "hmac" });
  expect(await app.statusOf(store)).toBe("active");
  expect((await readWith(token, store.domain)).status).toBe(200);

  expect((await partner("deactivate", app.id, "--yes")).json.partner).toMatchObject({ active: false, connections: 0 });
  expect((await readWith(token, store.domain)).status).toBe(401);
  await expect.poll(app.events).toEqual(["connect", "disconnect"]);
  await expect(app.statusOf(store)).rejects.toThrow("PARTNER_NOT_FOUND");
  expect(await app.listedFor(store)).toBeUndefined();
  expect((await app.decide(store, "connect")).body.reason).toBe("PARTNER_NOT_FOUND");

  await partner("reactivate", app.id);
  expect(await app.statusOf(store)).toBe("disconnected");
  expect((await readWith(token, store.domain)).status).toBe(401);
});
