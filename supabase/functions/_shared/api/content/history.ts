import * as z from "zod";
import { defineApi, EDITOR } from "../define.ts";
import { actorKind, newestFirst, timestamp } from "../fields.ts";
import { handle, metaobject, safeguards, store, superseded } from "./entries.ts";

const id = z.int().positive();

export const listedVersion = z.object({
  id,
  handle: metaobject.pick({ type: true, handle: true }),
  displayName: z.string(),
  status: metaobject.shape.status.describe("Null for a deletion, or if the type is not publishable."),
  action: z
    .enum(["saved", "published", "unpublished", "restored", "deleted", "found"])
    .describe("found is what Shopify held before a change, if that had not come through us."),
  actor_kind: actorKind,
  actor: z.string().nullable().describe("An address, or the name of a key or a partner."),
  actor_name: z.string().nullable().describe("The person's name, while they are on the team."),
  created_at: timestamp,
});

export const version = listedVersion.extend({
  fields: metaobject.shape.fields.nullable().describe("Null for a deletion."),
  previous_id: id.nullable().describe("The entry's version before this one, if it is still kept."),
});

export type ListedVersion = z.infer<typeof listedVersion>;
export type Version = z.infer<typeof version>;

export const historyList = defineApi({
  name: "kustomizer_history_list",
  summary: "Lists the versions of an entry, or of the whole store's, newest first.",
  credentials: EDITOR,
  body: store.extend({
    handle: handle.nullish(),
    deleted: z.boolean().nullish().describe("True gives only the deletions of entries that have not come back."),
    ...newestFirst,
  }),
  answer: z.object({ versions: z.array(listedVersion), next_before: id.nullable() }),
});

export const historyGet = defineApi({
  name: "kustomizer_history_get",
  summary: "Reads a version, with its values.",
  credentials: EDITOR,
  body: store.extend({ id }),
  answer: z.object({ version }),
});

export const historyRestore = defineApi({
  name: "kustomizer_history_restore",
  summary: "Brings back a version's fields, or what a deletion deleted. It publishes nothing. Not for readers.",
  credentials: EDITOR,
  body: store.extend({ id, ...safeguards }),
  answer: z.object({
    metaobject,
    skipped_fields: z.array(z.string()).describe("The keys of the values that no longer fit the definition."),
    superseded,
  }),
});
