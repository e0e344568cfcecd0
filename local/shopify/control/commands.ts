import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { define, metaobjectDefinition } from "../metaobjects/definitions.ts";
import { revokeOldSecret, rotateSecret } from "../oauth/client-secret.ts";
import { signIdToken } from "../oauth/id-token.ts";
import {
  install,
  isLive,
  mintPair,
  pairAnswer,
  retireRefreshTokens,
  scopeList,
  type TokenAnswer,
  uninstall,
} from "../oauth/installation.ts";
import { entryHandle, newShop, type Shop, shopSettings, UsageError } from "../state/model.ts";
import { findStaff } from "../state/shop-registry.ts";
import { fault } from "../traffic/faults.ts";
import { buildWebhook, webhookOptions, webhookTopic } from "../webhooks.ts";
import type { World } from "../world.ts";
import { deleteAsMerchant, merchantEdit, saveAsMerchant } from "./merchant-edits.ts";

const HOLD_DEADLINE_MS = 30_000;
const HOLD_POLL_MS = 5;

export interface Command<Input, Output, Sent = Input> {
  input: z.ZodType<Input, Sent>;
  run(world: World, input: Input, shopName: string): Output | Promise<Output>;
}

export type ShopInfo = Omit<Shop, "codes" | "tokens" | "entries"> & { installed: boolean };

function shopCommand<Input, Output, Sent>(
  input: z.ZodType<Input, Sent>,
  run: (world: World, shop: Shop, input: Input) => Output | Promise<Output>,
): Command<Input, Output, Sent> {
  return { input, run: (world, value, shopName) => run(world, world.registry.get(shopName), value) };
}

function globalCommand<Input, Output, Sent>(
  input: z.ZodType<Input, Sent>,
  run: (world: World, input: Input) => Output,
): Command<Input, Output, Sent> {
  return { input, run };
}

function describe({ codes: _codes, tokens: _tokens, entries: _entries, ...shop }: Shop): ShopInfo {
  return { ...shop, installed: shop.grantedScopes !== null };
}

const nothing = z.strictObject({});
const scopes = z.array(z.string());

const tokenOptions = z.strictObject({
  kind: z.enum(["expiring", "non-expiring", "custom-app"]).optional(),
  scopes: scopes.optional(),
  expiresIn: z.int().optional(),
  refreshTokenExpiresIn: z.int().optional(),
});

function issueToken({ app, registry }: World, shop: Shop, options: z.infer<typeof tokenOptions>): TokenAnswer {
  const { kind = "expiring", scopes = app.scopes } = options;
  if (kind !== "custom-app") install(app, shop, scopes);
  if (kind === "expiring") {
    retireRefreshTokens(shop);
    return pairAnswer(shop, mintPair(registry, shop, options.expiresIn, options.refreshTokenExpiresIn));
  }
  const token = registry.mintToken(shop, kind, null);
  if (kind === "custom-app") token.scopes = scopes;
  return { access_token: token.value, scope: scopeList(scopes) };
}

const idTokenOptions = z.strictObject({
  /** A staff member's email or id; the account owner by default. */
  user: z.union([z.string(), z.number()]).optional(),
  /** Replaces claims; null removes one. */
  claims: z.record(z.string(), z.unknown()).optional(),
  secret: z.string().optional(),
  /** False leaves a shop without the app as it is. */
  install: z.boolean().optional(),
});

/** The control API. `SimulatorControl` documents each command. */
export const COMMANDS = {
  createShop: globalCommand(newShop, ({ registry }, input) => describe(registry.create(input))),
  appId: globalCommand(nothing, ({ app }) => app.id),
  rotateSecret: globalCommand(nothing, rotateSecret),
  revokeOldSecret: globalCommand(nothing, revokeOldSecret),
  allTokens: globalCommand(nothing, ({ registry }) =>
    registry.shops.flatMap((shop) => shop.tokens.map(({ value }) => value)),
  ),

  getShop: shopCommand(nothing, (_world, shop) => describe(shop)),
  configure: shopCommand(shopSettings.partial(), (_world, shop, settings) => {
    Object.assign(shop.settings, settings);
  }),
  updateShop: shopCommand(
    newShop.pick({ displayName: true, email: true, primaryDomain: true, resources: true }),
    (_world, shop, changes) => {
      Object.assign(shop, changes);
      findStaff(shop).email = shop.email;
    },
  ),
  sellShop: shopCommand(z.strictObject({ email: z.string() }), ({ registry }, shop, { email }) => {
    if (!shop.staff.some((member) => member.email === email)) {
      shop.staff.push({ id: registry.nextId(), email, emailVerified: true, accountOwner: true });
    }
    const buyer = findStaff(shop, email);
    for (const member of shop.staff) member.accountOwner = member === buyer;
    shop.email = email;
    return buyer.id;
  }),
  define: shopCommand(metaobjectDefinition, ({ app }, shop, definition) => define(shop, app.id, definition)),
  saveMetaobjects: shopCommand(z.array(merchantEdit), saveAsMerchant),
  deleteMetaobject: shopCommand(entryHandle, deleteAsMerchant),
  metaobjects: shopCommand(nothing, (_world, shop) => Object.values(shop.entries)),

  issueToken: shopCommand(tokenOptions, issueToken),
  idToken: shopCommand(idTokenOptions, ({ app }, shop, { user, install: installs = true, ...overrides }) => {
    const member = findStaff(shop, user);
    if (installs && !shop.grantedScopes) install(app, shop);
    return signIdToken(app, shop, member, overrides);
  }),
  tokens: shopCommand(nothing, (_world, shop) =>
    shop.tokens.map((token) => ({ value: token.value, kind: token.kind, live: isLive(token) })),
  ),
  expireTokens: shopCommand(z.strictObject({ refresh: z.boolean() }), (_world, shop, { refresh }) => {
    for (const token of shop.tokens) {
      if (token.expiresAt !== null && (token.kind === "refresh") === refresh) token.expiresAt = 0;
    }
  }),
  revokeToken: shopCommand(z.strictObject({ value: z.string() }), ({ registry }, shop, { value }) => {
    const token = registry.findToken(shop, value);
    if (!token) throw new UsageError(`${shop.domain} never issued that token.`);
    token.revoked = true;
  }),

  uninstall: shopCommand(nothing, (world, shop) => {
    const webhook = buildWebhook(world.app, shop, "app/uninstalled");
    uninstall(world, shop);
    return webhook;
  }),
  setScopes: shopCommand(z.strictObject({ scopes }), ({ app }, shop, input) => {
    if (!shop.grantedScopes) throw new UsageError(`The app is not installed on ${shop.domain}.`);
    const payload = { previous: shop.grantedScopes, current: input.scopes };
    const webhook = buildWebhook(app, shop, "app/scopes_update", { payload });
    shop.grantedScopes = input.scopes;
    return webhook;
  }),
  buildWebhook: shopCommand(webhookOptions.extend({ topic: webhookTopic }), ({ app }, shop, { topic, ...options }) =>
    buildWebhook(app, shop, topic, options),
  ),

  addFault: shopCommand(fault, ({ faults }, shop, input) => faults.add(shop, input).id),
  clearFaults: shopCommand(z.strictObject({ id: z.string().optional() }), ({ faults }, shop, { id }) =>
    faults.clear(shop, id),
  ),
  waitForHeld: shopCommand(z.strictObject({ id: z.string(), count: z.int() }), async (world, shop, { id, count }) => {
    const armed = world.faults.get(shop, id);
    const deadline = performance.now() + HOLD_DEADLINE_MS;
    while (armed.held < count) {
      if (performance.now() > deadline) throw new UsageError(`Only ${armed.held} of ${count} requests were held.`);
      await sleep(HOLD_POLL_MS, undefined, { ref: false });
    }
  }),

  traffic: shopCommand(nothing, ({ log }, shop) => log.read(shop)),
  clearTraffic: shopCommand(nothing, ({ log }, shop) => log.clear(shop)),
};

export type CommandName = keyof typeof COMMANDS;
export type CommandInput<Name extends CommandName> = z.input<(typeof COMMANDS)[Name]["input"]>;
export type CommandOutput<Name extends CommandName> = Awaited<ReturnType<(typeof COMMANDS)[Name]["run"]>>;
