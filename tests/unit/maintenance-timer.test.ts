import { expect, onTestFinished, test } from "vitest";
import { scheduleMaintenance } from "../../local/functions/maintenance-timer.ts";
import { serveOnLoopback } from "../../local/network/loopback.ts";

test("maintenance is called again and again with its secret, and a lasting failure is reported once", async () => {
  const calls = [];
  const server = await serveOnLoopback((request, response) => {
    calls.push([request.method, request.url, request.headers["x-maintenance-secret"]]);
    response.writeHead(calls.length === 1 ? 200 : 503).end();
  });
  onTestFinished(server.close);
  const reported = [];
  const stack = { url: server.origin, env: { MAINTENANCE_SECRET: "secret" } };
  onTestFinished(scheduleMaintenance(stack, 0.01, (line) => reported.push(line)));

  await expect.poll(() => calls.length).toBeGreaterThan(3);
  expect(calls[0]).toEqual(["POST", "/functions/v1/maintenance", "secret"]);
  expect(reported).toEqual([expect.stringContaining("status 503")]);
});
