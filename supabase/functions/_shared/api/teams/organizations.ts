import * as z from "zod";
import { defineApi } from "../define.ts";
import { domain, idempotencyKey, givenName as name, role, timestamp } from "../fields.ts";
import { shownEffects } from "../shown.ts";
import { connection, missingScopesField } from "../stores.ts";
import { paging, slug } from "./members.ts";

const organization = z.object({
  slug: z.string(),
  name: z.string(),
  role: role.describe("The caller's."),
  member_count: z.int().describe("Active members, without those who are only invited."),
  store_count: z.int(),
  created_at: timestamp,
});

export const organizationStore = connection.extend({ owner_email: z.string().nullable() });

export const organizationCreate = defineApi({
  name: "organization_create",
  summary: "Creates an organization that the caller owns. Its slug is unique, and never changes.",
  credentials: ["user"],
  body: z.object({ name, slug, idempotency_key: idempotencyKey }),
  answer: z.object({ organization }),
});

export const organizationList = defineApi({
  name: "organization_list",
  summary: "Lists the caller's organizations, by name.",
  credentials: ["user"],
  body: z.object(paging),
  answer: z.object({ organizations: z.array(organization), total: z.int() }),
});

export const organizationGet = defineApi({
  name: "organization_get",
  summary: "Describes one of the caller's organizations.",
  credentials: ["user"],
  body: z.object({ organization: slug }),
  answer: z.object({ organization }),
});

export const organizationRename = defineApi({
  name: "organization_rename",
  summary: "Changes an organization's name. For its owner.",
  credentials: ["user"],
  body: z.object({ organization: slug, name }),
  answer: z.object({ organization }),
});

export const organizationDelete = defineApi({
  name: "organization_delete",
  summary: "Deletes an organization and its memberships, and none of its stores. For its owner.",
  credentials: ["user"],
  body: z.object({ organization: slug, shown: shownEffects }),
  answer: z.object({ slug: z.string() }),
});

export const organizationStoreList = defineApi({
  name: "organization_store_list",
  summary: "Lists an organization's stores, by name.",
  credentials: ["user"],
  body: z.object({ organization: slug, ...paging }),
  answer: z.object({ stores: z.array(organizationStore.extend(missingScopesField)), total: z.int() }),
});

export const organizationStoreAdd = defineApi({
  name: "organization_store_add",
  summary: "Adds a store that the caller owns to an organization of which they are the owner or an admin.",
  credentials: ["user"],
  body: z.object({ organization: slug, domain }),
  answer: z.object({ domain: z.string() }),
});

export const organizationStoreRemove = defineApi({
  name: "organization_store_remove",
  summary: "Takes a store out of an organization. For the owner of either.",
  credentials: ["user"],
  body: z.object({ organization: slug, domain, shown: shownEffects }),
  answer: z.object({ domain: z.string() }),
});
