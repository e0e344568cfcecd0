import * as z from "zod";
import type { Mail } from "../../platform/mail/send-mail.ts";
import { settings } from "../../platform/settings/settings.ts";
import { shopUrl } from "../../shopify/shop-url.ts";

/** What `take_owner_mails` gives. */
export const ownerMail = z.object({
  id: z.string(),
  event: z.enum(["needs_reconnect", "held", "taken_with_team", "taken_without_team"]),
  shopify_domain: z.string(),
  to: z.string().nullable(),
});

export type OwnerMail = z.infer<typeof ownerMail>;

const IF_UNEXPECTED =
  "If you did not expect this, check who the account owner and the staff are in the shop's Shopify admin.";

export function wordOwnerMail(mail: OwnerMail): Pick<Mail, "subject" | "text"> {
  const [subject, ...paragraphs] = paragraphsOf(mail);
  const { support } = settings.links;
  if (support) paragraphs.push(`Help: ${support.replace(/^mailto:/i, "")}`);
  return { subject, text: paragraphs.join("\n\n") };
}

/** A store is named by its shop alone, since its name may now be somebody else's to choose. */
function paragraphsOf({ event, shopify_domain: shop }: OwnerMail): [subject: string, ...string[]] {
  const inPortal = `${settings.portalUrl}/app/stores/${shop}`;
  const inAdmin = shopUrl(shop, `/admin/apps/${settings.clientIdIfSet ?? ""}`);
  switch (event) {
    case "needs_reconnect":
      return [
        `${shop} needs reconnecting to Kustomizer`,
        `Shopify no longer accepts Kustomizer's access to ${shop}, so nobody can edit its content through Kustomizer. Nothing has been deleted on our side.`,
        `To reconnect it, open Kustomizer in your Shopify admin:\n${inAdmin}`,
        `Or sign in, and choose Reconnect on Shopify:\n${inPortal}`,
        "If you uninstalled Kustomizer on purpose, there is nothing to do.",
      ];
    case "held":
      return [
        `${shop} is on hold on Kustomizer`,
        `Kustomizer was installed again on ${shop}, and the shop may have changed hands. Until that is settled, nobody can edit its content through Kustomizer.`,
        `If you are the shop's account owner, confirm that in your Shopify admin:\n${inAdmin}`,
        `Or sign in, choose Reconnect on Shopify, and confirm that the shop is still yours:\n${inPortal}`,
        "If you have sold the shop, there is nothing to do.",
      ];
    default:
      return [
        `${shop} has a new owner on Kustomizer`,
        `Someone who controls the Shopify shop ${shop} has taken over its store on Kustomizer, which you owned.`,
        event === "taken_with_team"
          ? "You are now an admin of it, and its other members stay. It leaves any organization that the new owner is not in."
          : "You and your team no longer have access to it, and its API keys and connected apps have been ended.",
        IF_UNEXPECTED,
      ];
  }
}
