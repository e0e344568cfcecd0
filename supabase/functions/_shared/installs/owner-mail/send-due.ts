import { z } from "zod";
import { nothing, rpc } from "../../platform/database/rpc.ts";
import { sendMail } from "../../platform/mail/send-mail.ts";
import { logFailure } from "../../platform/runtime/log.ts";
import { settings } from "../../platform/settings/settings.ts";
import { type OwnerMail, ownerMail, wordOwnerMail } from "./wording.ts";

/** Each has a connection of its own, and mail servers allow few at once. */
const BATCH_SIZE = 5;
const MAX_BATCHES = 4;

const batch = z.array(ownerMail);

/** Sends what owners have yet to be told, about one shop or all. A mail that fails stays, and is tried again later. */
export async function sendOwnerMails(p_shopify_domain?: string): Promise<{ mailed: number; failed: number }> {
  const counts = { mailed: 0, failed: 0 };
  for (let batches = 0; batches < MAX_BATCHES && counts.failed < BATCH_SIZE; batches++) {
    const mails = await rpc("take_owner_mails", { p_limit: BATCH_SIZE, p_shopify_domain }, batch);
    for (const outcome of await Promise.all(mails.map(send))) {
      if (outcome !== "dropped") counts[outcome]++;
    }
    if (mails.length < BATCH_SIZE) break;
  }
  return counts;
}

async function send(mail: OwnerMail): Promise<"mailed" | "dropped" | "failed"> {
  const { id, to } = mail;
  try {
    const isWanted = to !== null && settings.smtpUrl !== undefined;
    if (isWanted && (await sendMail({ id, to, ...wordOwnerMail(mail) })) !== "sent") return "failed";
    await rpc("finish_owner_mail", { p_id: id }, nothing);
    return isWanted ? "mailed" : "dropped";
  } catch (error) {
    logFailure("owner_mail", error, { shop: mail.shopify_domain });
    return "failed";
  }
}
