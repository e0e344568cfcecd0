import type { Definition } from "../api/content/entries.ts";

/** The same as in shopify.app.toml, which is not deployed with the functions. A test holds the two together. */
export const PAGE_DEFINITION: Definition = {
  type: "$app:page",
  name: "Page",
  publishable: true,
  fields: [
    { key: "title", name: "Title", type: "single_line_text_field", required: false, validations: [] },
    { key: "layout", name: "Layout", type: "json", required: false, validations: [] },
  ],
};
