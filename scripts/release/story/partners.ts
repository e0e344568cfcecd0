import assert from "node:assert/strict";
import { getRequestListener } from "@hono/node-server";
import type { Config } from "../../../examples/partner/kustomizer.ts";
import { ExamplePartner } from "../../../examples/partner/partner.ts";
import { serveOnLoopback } from "../../../local/network/loopback.ts";
import { type Person, readTitle, type Stage, saveTitle, until } from "./stage.ts";

export interface PartnerApp {
  config: Config;
  example: ExamplePartner;
  origin: string;
  /** While set, it answers 503. */
  isDown: boolean;
}

const MODES = [
  { auth: "secret", connect: "nonce" },
  { auth: "secret", connect: "token" },
  { auth: "hmac", connect: "nonce" },
  { auth: "hmac", connect: "token" },
] as const;

export async function servePartner(config: Config, servers: AsyncDisposableStack): Promise<PartnerApp> {
  const partner: PartnerApp = { config, example: new ExamplePartner(config), origin: "", isDown: false };
  const server = await serveOnLoopback(
    getRequestListener(
      (request) => (partner.isDown ? new Response(null, { status: 503 }) : partner.example.app.fetch(request)),
      { overrideGlobalObjects: false },
    ),
  );
  servers.defer(server.close);
  partner.origin = server.origin;
  return partner;
}

/** A partner in each mode is connected by the merchant, leaves, asks to come back, and is sent a change. */
export async function connectPartners(
  stage: Stage,
  domain: string,
  owner: Person,
  servers: AsyncDisposableStack,
): Promise<PartnerApp[]> {
  const partners = await Promise.all(MODES.map((mode) => onboard(stage, mode, servers)));
  for (const { config, example } of partners) {
    const { partnerId: partner_id } = config;
    await owner.call("store_partner_decide", { domain, partner_id, decision: "connect" });
    await example.disconnect(domain);
    await until(`${partner_id} hears that it has left`, () => !example.shops.get(domain)?.connected);
    await example.connect(domain);
    await owner.call("store_partner_decide", { domain, partner_id, decision: "approve" });
    await until(`${partner_id} hears that it is approved`, () => example.shops.get(domain)?.connected);
    assert.equal((await example.status(domain)).status, "active");
    const apiKey = example.shops.get(domain)?.kustomizerToken ?? "";
    if (config.connect === "nonce") assert.ok(await readTitle(stage.as({ apiKey }), domain, "main"));
  }
  await saveTitle(owner, domain, "shared", "For partners");
  await until("partners get the change", () => partners.every(({ example }) => example.shops.get(domain)?.metaobjects));
  assert.equal((await owner.call("store_partner_list", { domain })).partners.length, MODES.length);
  return partners;
}

async function onboard(stage: Stage, mode: (typeof MODES)[number], servers: AsyncDisposableStack): Promise<PartnerApp> {
  const id = `${mode.auth}-${mode.connect}`;
  const partner = await servePartner({ ...mode, kustomizerUrl: stage.origin, partnerId: id, secret: "" }, servers);
  const flags = {
    ...mode,
    id,
    name: `App ${id}`,
    email: "dev@partner.example",
    "base-url": partner.origin,
    "sync-path": "/kustomizer/sync",
  };
  const args = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
  partner.config.secret = (await stage.operator<{ secret: string }>("partner", "add", ...args)).secret;
  return partner;
}
