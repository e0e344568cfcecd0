import * as z from "zod";
import { defineApi, EDITOR } from "../define.ts";
import { domain, email, idempotencyKey, license, line, memberStatus, role, timestamp, token } from "../fields.ts";

const MAX_FIELDS = 40;
const MAX_QUERY_LENGTH = 255;
/** Shopify's largest limit. It applies the smaller ones itself, by the field's type. */
const MAX_VALUE_LENGTH = 2 * 1024 * 1024;

export const store = z.object({
  domain,
  email: email.nullish().describe("The member whom the service key acts for. Other credentials ignore it."),
});

// Shopify keeps types and handles in lower case.
const type = z
  .string()
  .trim()
  .toLowerCase()
  .regex(/^(\$app:[\w-]{1,250}|[\w-]{3,255})$/, "must be 3 to 255 letters, digits, - or _, or start with $app:");

// Given an empty handle, Shopify would create a new entry on every save.
export const handle = z.object({ type, handle: line(255).toLowerCase() });

const status = z.enum(["ACTIVE", "DRAFT"]);

/** What every change of an entry may say, so that it overwrites nobody and is not made twice. */
export const safeguards = {
  base_revision: token
    .nullish()
    .describe("The revision that you started from, or null for no entry. If it is another now, nothing is written."),
  idempotency_key: idempotencyKey,
};

export const superseded = z
  .literal(true)
  .optional()
  .describe("The change was made earlier, and this is its answer. The entry has changed since.");

const fields = z
  .array(
    z.object({
      key: z.string().regex(/^[\w-]{1,64}$/, "must be 1 to 64 letters, digits, - or _"),
      value: z.string().max(MAX_VALUE_LENGTH).nullable().describe("Null or empty clears the field."),
    }),
  )
  .max(MAX_FIELDS)
  .refine((list) => new Set(list.map(({ key }) => key)).size === list.length, "must not name a key twice");

const change = store
  .extend({
    handle,
    fields: fields.nullish().describe("May be left out if status is given."),
    status: status.nullish().describe("Left out, a new entry is a draft, and an existing one keeps its status."),
    ...safeguards,
  })
  .check(({ value, issues }) => {
    if (value.status || value.fields?.length) return;
    const message = value.fields ? "must not be empty" : "is required";
    issues.push({ code: "custom", path: ["fields"], message, input: value.fields });
  });

export const metaobject = z.object({
  id: z.string(),
  type: z.string().describe("As Shopify spells it: $app:page is app--<the app's id>--page."),
  handle: z.string(),
  displayName: z.string(),
  status: status.nullable().describe("Null if the type is not publishable."),
  fields: z.array(z.object({ key: z.string(), type: z.string(), value: z.string().nullable() })),
  revision: z.string().describe("A digest of the fields and the status, to send back as base_revision."),
  updatedAt: timestamp,
});

export const listedMetaobject = metaobject.partial({ fields: true, revision: true });

export const fieldDefinition = z.object({
  key: z.string(),
  name: z.string(),
  type: z.string(),
  required: z.boolean(),
  validations: z.array(z.object({ name: z.string(), value: z.string().nullable() })),
});

const definition = z.object({
  type: z.string(),
  name: z.string(),
  publishable: z.boolean(),
  fields: z.array(fieldDefinition),
});

export const userError = z.object({
  field: z.array(z.string()).nullish(),
  message: z.string(),
  code: z.string().nullish(),
  elementKey: z.string().nullish().describe("The key of the field that was refused."),
});

export type Metaobject = z.infer<typeof metaobject>;
export type ListedMetaobject = z.infer<typeof listedMetaobject>;
export type MetaobjectHandle = z.infer<typeof handle>;
export type MetaobjectChange = Pick<z.infer<typeof change>, "handle" | "fields" | "status">;
export type Definition = z.infer<typeof definition>;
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
  summary: "Creates a metaobject, or changes its status or the given fields and keeps the others. Not for readers.",
  credentials: EDITOR,
  body: change,
  answer: z.object({ metaobject, userErrors: z.array(userError), superseded }),
});

export const metaobjectList = defineApi({
  name: "kustomizer_shopify_metaobject_list",
  summary: "Lists a type's entries, oldest first unless sorted. Shopify's list is a few seconds behind a change.",
  credentials: EDITOR,
  body: store.extend({
    type,
    query: z.string().max(MAX_QUERY_LENGTH).nullish().describe("Words that begin a word of the name or the handle."),
    sort: z
      .enum(["id", "updated_at", "display_name"])
      .nullish()
      .describe("Ascending. Only by id, the default, does an entry that is edited between two pages not move."),
    reverse: z.boolean().nullish(),
    limit: z.int().min(1).max(100).default(25).describe("A page of large entries is shorter."),
    after: token.nullish().describe("next_after from the page before."),
    with_fields: z.boolean().nullish(),
    with_count: z.boolean().nullish(),
  }),
  answer: z.object({
    metaobjects: z.array(listedMetaobject),
    next_after: z.string().nullable(),
    count: z
      .int()
      .nullish()
      .describe(
        "Given with_count: all the type's entries, whatever the query. Null without read_metaobject_definitions.",
      ),
  }),
});

export const metaobjectDelete = defineApi({
  name: "kustomizer_shopify_metaobject_delete",
  summary: "Deletes a metaobject. Not for readers.",
  credentials: EDITOR,
  body: store.extend({ handle, ...safeguards }),
  answer: z.object({ deleted: z.boolean().describe("False if there was none."), superseded }),
});

export const definitionList = defineApi({
  name: "kustomizer_shopify_definition_list",
  summary: "Lists the shop's metaobject types, with their fields.",
  credentials: EDITOR,
  body: store,
  answer: z.object({
    definitions: z.array(definition),
    complete: z.boolean().describe("False if the shop has not granted read_metaobject_definitions, or has over 500."),
  }),
});
