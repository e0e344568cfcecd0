import { appendFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type PrivateStack, startPrivateStack } from "../../support/private-stack.ts";
import { uniqueShop } from "../../support/unique.ts";
import { OPERATIONS } from "./operations.ts";
import { runModel } from "./run-model.ts";

let own: PrivateStack;
beforeAll(async () => {
  own = await startPrivateStack();
});
afterAll(() => own?.stop());

test("a store is disconnected only by its merchant, and never comes back by itself", { timeout: 300_000 }, async () => {
  const report = await runModel(own, { seed: 2027, operations: 240, disturbances: { "rotate the key": 3 } });
  expect(report.failures).toEqual([]);
  expect(Object.entries(report.figures).filter(([, figure]) => figure > 0)).toEqual([]);
  expect(report.operations).toBe(240);
  expect(Object.keys(report.performed).sort()).toEqual([...Object.keys(OPERATIONS), "rotate the key"].sort());
});

test("the model notices a product that breaks the promise", { timeout: 300_000 }, async () => {
  await own.pool.query(`
    delete from store_shopify_credentials;
    -- Takes a late uninstall for a current one, and a current one for a late one.
    create or replace function internal.apply_uninstall(p_store public.stores, p_at timestamptz) returns boolean
    language sql return case when p_at < (p_store).installed_at then internal.disconnect((p_store).id, p_at) end`);
  const { access_token } = await own.shopify.issueToken(await own.shopify.createShop({ name: uniqueShop() }));
  await own.sql`insert into shops (name) values (${`x${access_token}x`})`;
  await appendFile(join(own.dataDir, "logs", "functions.log"), `token=${access_token}\n`);

  const { figures } = await runModel(own, { seed: 2027, operations: 160 });
  expect(figures["Stores wrongly disconnected"]).toBeGreaterThan(0);
  expect(figures["Credentials revived"]).toBeGreaterThan(0);
  expect(figures).toMatchObject({ "Tokens in logs": 1, "Tokens in the database": 1 });
});
