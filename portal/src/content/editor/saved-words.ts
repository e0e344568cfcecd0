import type { WantedStatus } from "./entry-form.tsx";

export function savedWords(status: WantedStatus): string {
  if (status === "ACTIVE") return "Published. It is live now.";
  return status === "DRAFT" ? "Unpublished. It is a draft again." : "Saved to Shopify.";
}
