import * as z from "zod";
import { defineApi, MEMBER } from "./define.ts";
import { domain, idempotencyKey, line, timestamp } from "./fields.ts";

const access = z.enum(["read_only", "read_write"]);
const name = line(80);
const id = z.guid("must be the id of a key");

export const storeKey = z.object({
  id: z.string(),
  name: z.string(),
  access,
  last_four: z.string(),
  created_by: z.string().nullable(),
  created_at: timestamp,
  last_used_at: timestamp.nullable().describe("Up to a minute behind."),
});

export type KeyAccess = z.infer<typeof access>;

export const apiKeyList = defineApi({
  name: "store_api_key_list",
  summary: "Lists a store's API keys, newest first. For its owner.",
  credentials: MEMBER,
  body: z.object({ domain }),
  answer: z.object({ keys: z.array(storeKey) }),
});

export const apiKeyCreate = defineApi({
  name: "store_api_key_create",
  summary: "Creates an API key for a store. For its owner.",
  credentials: MEMBER,
  body: z.object({ domain, name, access, idempotency_key: idempotencyKey }),
  answer: z.object({ key: storeKey, api_key: z.string().describe("The key itself, which is never given again.") }),
});

export const apiKeyRename = defineApi({
  name: "store_api_key_rename",
  summary: "Changes an API key's name. For the store's owner.",
  credentials: MEMBER,
  body: z.object({ domain, id, name }),
  answer: z.object({ key: storeKey }),
});

export const apiKeyRevoke = defineApi({
  name: "store_api_key_revoke",
  summary: "Ends an API key at once. For the store's owner.",
  credentials: MEMBER,
  body: z.object({ domain, id }),
  answer: z.object({}),
});
