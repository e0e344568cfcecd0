import { expect, onTestFinished, test } from "vitest";
import { call } from "../support/call.ts";
import { kustomizer } from "../support/cli.ts";
import { newNonce, startPartner } from "../support/partners.ts";
import { sql, startFunctions } from "../support/stack.ts";
import { connectedStore } from "../support/stores.ts";

function endless(chunk: string) {
  return new ReadableStream({ pull: (stream) => stream.enqueue(new TextEncoder().encode(chunk)) });
}

test("a redirect is not followed, an answer is bounded, and none of it is repeated", async () => {
  const [{ domain: shop_domain }, partner] = await Promise.all([connectedStore(), startPartner()]);
  const stalled = new ReadableStream({ start: (stream) => stream.enqueue(new TextEncoder().encode("{")) });
  partner.overrides.elsewhere = () => Response.json({ verified: true });

  async function failure() {
    const { status, body } = await partner.send("connect", { shop_domain, callback_nonce: newNonce() });
    expect([status, body.errorKey]).toEqual([400, "PARTNER_UNREACHABLE"]);
    return body.detail.replace(`${partner.name} `, "");
  }
  for (const [answer, expected] of [
    [
      new Response(null, { status: 307, headers: { location: "/elsewhere" } }),
      "answered with a redirect, which we do not follow.",
    ],
    [new Response("A private stack trace", { status: 500 }), "answered with status 500."],
    [new Response("<html>"), "gave an answer that is not JSON."],
    [new Response(endless(" ".repeat(8192))), "gave an answer that is too large."],
    [new Response(stalled), "did not answer within 10 seconds."],
  ] as const) {
    partner.overrides.verify = () => answer;
    expect(await failure()).toBe(expected);
  }
  expect(partner.events()).not.toContain("elsewhere");
  await partner.close();
  expect(await failure()).toBe("could not be reached.");
});

test("loopback is called only with the setting, whether by address or by name", async () => {
  const [store, partner, hosted] = await Promise.all([
    connectedStore(),
    startPartner(),
    startFunctions({ PARTNER_ALLOW_LOOPBACK: undefined }),
  ]);
  onTestFinished(() => hosted.close());
  const { port } = new URL(partner.origin);
  const body = { domain: store.domain, partner_id: partner.id, decision: "connect" };

  for (const [origin, problem] of [
    ["http://127.0.0.1", "must start with https://"],
    ["https://127.0.0.1", "is not on the public internet"],
    ["https://localhost", "is not on the public internet"],
  ]) {
    await sql`update internal.partners set base_url = ${`${origin}:${port}`} where slug = ${partner.id}`;
    const refused = await call("store_partner_decide", body, { user: store.owner, origin: hosted.origin });
    expect(refused.body.message).toContain(`${partner.name} has an address that ${problem}.`);
  }
  expect(partner.received).toEqual([]);

  await kustomizer(["partner", "update", partner.id, "--base-url", `http://localhost:${port}`]);
  expect((await partner.decide(store, "connect")).body).toMatchObject({ status: "active" });
});
