// Apart from the schemas, so that a page can show it without loading zod.

/** For an account owner with this address at Shopify, who may be the store's owner under another. */
export function howToStayOnePerson(email: string | null): string {
  return `If that is you, a take-over would make two people of you. Instead, change your address in the Kustomizer portal to ${email}, or your address at Shopify to the one that you use in the portal, and open this app again.`;
}
