import * as z from "zod";
import { defineApi } from "./define.ts";
import { givenName, noFields } from "./fields.ts";
import { shownEffects } from "./shown.ts";

export const accountGet = defineApi({
  name: "account_get",
  summary: "Describes the caller's own account.",
  credentials: ["user"],
  body: noFields,
  answer: z.object({
    email: z.string(),
    name: z.string().nullable(),
    owned: z
      .object({
        stores: z.array(z.object({ shopify_domain: z.string(), name: z.string() })),
        organizations: z.array(z.object({ slug: z.string(), name: z.string() })),
      })
      .describe(
        "What must be handed over before account_delete. A disconnected store with no other member need not be.",
      ),
  }),
});

export const accountRename = defineApi({
  name: "account_rename",
  summary: "Sets the name that the caller's teams see.",
  credentials: ["user"],
  body: z.object({ name: givenName }),
  answer: z.object({ name: z.string() }),
});

export const accountDelete = defineApi({
  name: "account_delete",
  summary: "Deletes the caller's account, with their roles, keys and licence. It is refused while they own something.",
  credentials: ["user"],
  body: z.object({ shown: shownEffects }),
  answer: z.object({}),
});
