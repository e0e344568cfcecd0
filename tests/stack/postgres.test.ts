import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { stopLeftoverPostgres } from "../../local/database/leftover-postgres.ts";
import { publicClient } from "../../local/seed/accounts.ts";
import { createUser } from "../support/accounts.ts";
import { startPrivateStack } from "../support/private-stack.ts";
import { stillAlive } from "./start-command.ts";

const own = await startPrivateStack();
afterAll(own.stop);

test("Auth fails while Postgres is down, and works again once it is back", async () => {
  const { id, token } = await createUser({ on: own.info });
  const whoAmI = async () => (await publicClient(own.info).auth.getUser(token)).data.user?.id;
  await own.postgres.stop();
  expect(await whoAmI()).toBeUndefined();
  await own.postgres.start();
  expect(await whoAmI()).toBe(id);
});

test("the Data API recovers from restarts in the middle of many requests", async () => {
  const read = async () => {
    const response = await fetch(`${own.info.url}/rest/v1/shops`, { headers: { apikey: own.info.publishable_key } });
    return (await response.json()).code;
  };
  const permissionDenied = "42501";
  expect(await read()).toBe(permissionDenied);

  let restarting = true;
  const callers = Array.from({ length: 16 }, async () => {
    while (restarting) await read();
  });
  for (let round = 0; round < 3; round++) await own.postgres.restart();
  restarting = false;
  await Promise.all(callers);
  expect(await Promise.all(Array.from({ length: 16 }, read))).toEqual(Array(16).fill(permissionDenied));
});

test("a server that a killed stack left running is stopped", async () => {
  const directory = join(own.dataDir, "postgres");
  const pid = Number.parseInt(readFileSync(join(directory, "postmaster.pid"), "utf8"), 10);
  await stopLeftoverPostgres(directory);
  await expect.poll(() => stillAlive([pid])).toEqual([]);
});
