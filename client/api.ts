// All that the client takes from the API's schemas. A package has these types written out, so that it needs no zod.
import type { z } from "zod";
import type * as catalog from "../supabase/functions/_shared/api/catalog.ts";

export type { Metaobject, UserError } from "../supabase/functions/_shared/api/content/entries.ts";
export type { Reason } from "../supabase/functions/_shared/api/reasons.ts";

export type Functions = {
  [Api in (typeof catalog)[keyof typeof catalog] as Api["name"]]: {
    body: z.input<Api["body"]>;
    answer: z.output<Api["answer"]>;
  };
};
