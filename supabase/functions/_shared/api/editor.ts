import { z } from "zod";
import { defineApi, EDITOR } from "./define.ts";
import { domain, email, license, line, memberStatus, role, timestamp } from "./fields.ts";

const MAX_FIELDS = 40;
/** Shopify's largest limit. It applies the smaller ones itself, by the field's type. */
const MAX_VALUE_LENGTH = 2 * 1024 * 1024;

const store = z.object({
  domain,
  email: email.nullish().describe("The member whom the service key acts for. Other credentials ignore it."),
});

const handle = z.object({
  type: z
    .string()
    .trim()
    .regex(/^(\$app:[\w-]{1,250}|[\w-]{3,255})$/, "must be 3 to 255 letters, digits, - or _, or start with $app:"),
  // Given an empty handle, Shopify would create a new entry on every save.
  handle: line(255),
});

const fields = z
  .array(
    z.object({
      key: z.string().regex(/^[\w-]{1,64}$/, "must be 1 to 64 letters, digits, - or _"),
      value: z.string().max(MAX_VALUE_LENGTH),
    }),
  )
  .min(1)
  .max(MAX_FIELDS)
  .refine((list) => new Set(list.map(({ key }) => key)).size === list.length, "must not name a key twice");

export const metaobject = z.object({
  id: z.string(),
  type: z.string(),
  handle: z.string(),
  fields: z.array(z.object({ key: z.string(), value: z.string().nullable() })),
  updatedAt: timestamp,
});

export const userError = z.object({
  field: z.array(z.string()).nullish(),
  message: z.string(),
  code: z.string().nullish(),
});

export type Metaobject = z.infer<typeof metaobject>;
export type MetaobjectHandle = z.infer<typeof handle>;
export type MetaobjectFields = z.infer<typeof fields>;
export type UserError = z.infer<typeof userError>;

export const kustomizerAuth = defineApi({
  name: "kustomizer_auth",
  summary: "Checks the caller's membership of a store, and the store's licence.",
  credentials: EDITOR,
  body: store,
  answer: z.object({ domain: z.string(), store_user: z.object({ role, status: memberStatus }), license }),
});

export const metaobjectGet = defineApi({
  name: "kustomizer_shopify_metaobject_get",
  summary: "Reads a metaobject. It is null only if Shopify says that there is none.",
  credentials: EDITOR,
  body: store.extend({ handle }),
  answer: z.object({ metaobject: metaobject.nullable() }),
});

export const metaobjectUpsert = defineApi({
  name: "kustomizer_shopify_metaobject_upsert",
  summary: "Creates a metaobject, or changes the given fields and keeps the others. Not for readers.",
  credentials: EDITOR,
  body: store.extend({ handle, fields }),
  answer: z.object({ metaobject, userErrors: z.array(userError) }),
});
