import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import { z } from "zod";
import { PROJECT_ROOT } from "../../project-paths.ts";
import { type MetaobjectDefinition, metaobjectDefinition } from "../metaobjects/definitions.ts";

// Strict, so that a declaration which the simulator would not honour stops the start.
const declaredField = z.strictObject({ name: z.string(), type: z.string(), required: z.boolean().optional() });
const declaredType = z.strictObject({
  name: z.string(),
  description: z.string().optional(),
  display_name_field: z.string().optional(),
  access: z.strictObject({ admin: z.string().optional(), storefront: z.string().optional() }).optional(),
  capabilities: z.strictObject({ publishable: z.boolean().optional() }).optional(),
  fields: z.record(z.string(), declaredField),
});
const config = z.object({
  access_scopes: z.object({ scopes: z.string() }),
  metaobjects: z.object({ app: z.record(z.string(), declaredType) }),
});

/** What `shopify app deploy` would register from shopify.app.toml. */
export function readAppConfig(): { scopes: string; definitions: MetaobjectDefinition[] } {
  const declared = config.parse(parse(readFileSync(join(PROJECT_ROOT, "shopify.app.toml"), "utf8")));
  const definitions = Object.entries(declared.metaobjects.app).map(([key, type]) =>
    metaobjectDefinition.parse({
      type: `$app:${key}`,
      name: type.name,
      displayNameKey: type.display_name_field,
      publishable: type.capabilities?.publishable,
      storefront: type.access?.storefront,
      admin: type.access?.admin ?? "merchant_read",
      fields: Object.entries(type.fields).map(([key, field]) => ({ key, ...field })),
    }),
  );
  return { scopes: declared.access_scopes.scopes, definitions };
}
