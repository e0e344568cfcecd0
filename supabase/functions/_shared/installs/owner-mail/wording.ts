import * as z from "zod";
import { erasedFrom } from "../../api/redaction.ts";
import type { Mail } from "../../platform/mail/send-mail.ts";
import { settings } from "../../platform/settings/settings.ts";
import { shopUrl } from "../../shopify/shop-url.ts";

export const OWNER_EVENTS = [
  "needs_reconnect",
  "held",
  "taken_with_team",
  "taken_without_team",
  "uninstalled",
  "handed_over",
] as const;

const addressed = z.object({ id: z.string(), to: z.string().nullable() });
const storeMail = addressed.extend({
  event: z.enum(OWNER_EVENTS),
  shopify_domain: z.string(),
  uninstalled_at: z.string().nullable(),
  is_licensed: z.boolean(),
});
const organizationMail = addressed.extend({ event: z.literal("handed_over"), organization: z.string() });

/** What `take_owner_mails` gives. */
export const ownerMail = z.union([storeMail, organizationMail]);

export type OwnerMail = z.infer<typeof ownerMail>;

type Paragraphs = [subject: string, ...string[]];

const IF_UNEXPECTED =
  "If you did not expect this, check who the account owner and the staff are in the shop's Shopify admin.";

export function wordOwnerMail(mail: OwnerMail): Pick<Mail, "subject" | "text"> {
  const [subject, ...paragraphs] = "organization" in mail ? aboutOrganization(mail.organization) : aboutStore(mail);
  const { support } = settings.links;
  if (support) paragraphs.push(`Help: ${support.replace(/^mailto:/i, "")}`);
  return { subject, text: paragraphs.join("\n\n") };
}

function aboutOrganization(slug: string): Paragraphs {
  return [
    `You now own the organization ${slug} on Kustomizer`,
    `The organization ${slug} has been handed to you. You now manage its members, and the stores in it keep their own owners.`,
    `To review it, or to hand it on:\n${settings.portalUrl}/app/organizations/${slug}`,
  ];
}

/** A store is named by its shop alone, since its name may now be somebody else's to choose. */
function aboutStore(mail: z.infer<typeof storeMail>): Paragraphs {
  const { event, shopify_domain: shop } = mail;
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
    case "uninstalled": {
      const deadline = erasedFrom(mail.uninstalled_at ?? "").toUTCString();
      return [
        `${shop} has uninstalled Kustomizer`,
        `Kustomizer was uninstalled from ${shop}. Its API keys and integrations have ended, and installing again does not bring them back.`,
        `From ${deadline}, Shopify has us erase the history of its content, which cannot be undone. To keep that history, install Kustomizer again before then:\n${inPortal}`,
        "If you are done with Kustomizer, there is nothing to do.",
      ];
    }
    case "handed_over":
      return [
        `You now own ${shop} on Kustomizer`,
        `The store of the Shopify shop ${shop} has been handed to you on Kustomizer. It uses your licence from now on.`,
        ...(mail.is_licensed
          ? []
          : [
              "Your licence has expired, so nobody can read or save its content through Kustomizer until you renew it.",
            ]),
        `Review who else can get in: its team, its API keys and its integrations.\n${inPortal}`,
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
