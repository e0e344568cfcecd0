import * as z from "zod";
import { defineApi, MEMBER } from "./define.ts";
import { isShopDomain } from "./domain-name.ts";
import { actorKind, domain, givenName, license, newestFirst, role, timestamp, tokenKind } from "./fields.ts";

const MAX_DOMAINS = 2000;

export const connection = z.object({
  domain: z.string(),
  shopify_domain: z.string(),
  name: z.string(),
  role,
  connected: z.boolean().describe("Whether the store has credentials."),
  needs_reconnect: z.boolean().describe("Whether Shopify has refused them."),
  held: z
    .boolean()
    .describe("Whether the shop may have changed hands. Nobody can use the store until that is settled."),
  last_validated_at: timestamp.nullable(),
  license: license.nullable().describe("Its owner's. Null if it has no owner."),
  scopes: z.array(z.string()).nullable().describe("Null if the store is disconnected, or they are not known yet."),
  organization: z.string().nullable().describe("The slug of the one that it is in."),
  partner_requests: z.int().describe("How many partners are waiting for an answer."),
  token_kind: tokenKind.nullable(),
  disconnected_at: timestamp.nullable().describe("By its owner, unless it has uninstalled_at. Connecting clears it."),
  uninstalled_at: timestamp.nullable().describe("Its keys and partners ended then. Connecting clears it."),
  redacted_at: timestamp.nullable().describe("Its history was erased then. Connecting clears it."),
});

export const listedConnection = connection.extend({
  domains: z.array(z.string()).describe("Every name that it answers to."),
});

export const missingScopesField = { missing_scopes: z.array(z.string()).describe("Required, and not granted.") };

const domains = z.object({
  domains: z.array(z.string()),
  added_domains: z.array(z.string()).describe("Those that are not the shop's own at Shopify, and can be removed."),
});

export const storeDetails = connection.extend({
  ...domains.shape,
  owner_email: z.string().nullable(),
  installed_at: timestamp.nullable(),
});

const activity = z.object({
  id: z.int(),
  action: z.string().describe("Such as store.connected or metaobject.saved."),
  actor_kind: actorKind,
  actor: z.string().nullable().describe("An email address, or the name of a key or a partner."),
  details: z.record(z.string(), z.unknown()),
  created_at: timestamp,
});

export const connectionsGet = defineApi({
  name: "owner_store_connections_get",
  summary: "Lists all the caller's stores, or those with the given domains, with their connection state.",
  credentials: MEMBER,
  body: z.object({ domains: z.array(domain).max(MAX_DOMAINS).nullish() }),
  answer: z.object({ connections: z.array(listedConnection.extend(missingScopesField)) }),
});

export const storeGet = defineApi({
  name: "store_get",
  summary: "Describes one of the caller's stores.",
  credentials: MEMBER,
  body: z.object({ domain }),
  answer: z.object({
    store: storeDetails.extend({
      ...missingScopesField,
      has_published: z.boolean().describe("Whether its history holds a version that shoppers could see."),
    }),
  }),
});

export const storeRename = defineApi({
  name: "store_rename",
  summary: "Gives a store a name in place of its shop's. For its owner.",
  credentials: MEMBER,
  body: z.object({ domain, name: givenName }),
  answer: z.object({ domain: z.string(), name: z.string() }),
});

export const storeDisconnect = defineApi({
  name: "store_disconnect",
  summary: "Deletes a store's Shopify token, and keeps the store and its team. For its owner.",
  credentials: MEMBER,
  body: z.object({ domain }),
  answer: z.object({ domain: z.string() }),
});

const changedDomains = domains.extend({ changed: z.boolean().describe("False if it was so already.") });

export const storeDomainAdd = defineApi({
  name: "store_domain_add",
  summary: "Lets the store's own callers name it by another domain, or by localhost. For owners and admins.",
  credentials: MEMBER,
  body: z.object({
    domain,
    alias: domain.refine((name) => !isShopDomain(name), "must be a full domain, and no myshopify name"),
  }),
  answer: changedDomains,
});

export const storeDomainRemove = defineApi({
  name: "store_domain_remove",
  summary: "Removes an added domain. For owners and admins.",
  credentials: MEMBER,
  body: z.object({ domain, alias: domain }),
  answer: changedDomains,
});

export const storeActivityList = defineApi({
  name: "store_activity_list",
  summary: "Lists a store's activity, newest first.",
  credentials: MEMBER,
  body: z.object({ domain, ...newestFirst }),
  answer: z.object({ activity: z.array(activity), next_before: z.int().nullable() }),
});
