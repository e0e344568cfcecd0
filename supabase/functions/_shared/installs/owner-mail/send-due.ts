import * as z from "zod";
import { nothing, rpc } from "../../platform/database/rpc.ts";
import { sendMail } from "../../platform/mail/send-mail.ts";
import { Budget } from "../../platform/runtime/budget.ts";
import { logFailure } from "../../platform/runtime/log.ts";
import { settings } from "../../platform/settings/settings.ts";
import { OWNER_EVENTS, type OwnerMail, ownerMail, wordOwnerMail } from "./wording.ts";

/** Each has a connection of its own, and mail servers allow few at once. */
const BATCH_SIZE = 5;
const MAIL_COST = 10;
const REQUEST_MS = 10_000;

const batch = z.array(ownerMail);

/** Sends what owners have yet to be told, about one shop or all. A mail that fails stays, and is tried again later. */
export async function sendOwnerMails(
  p_shopify_domain?: string,
  budget: Budget = new Budget(BATCH_SIZE * MAIL_COST, REQUEST_MS),
): Promise<{ mailed: number; failed: number; mayHaveMore: boolean }> {
  const counts = { mailed: 0, failed: 0, mayHaveMore: true };
  while (counts.mayHaveMore && budget.affords(MAIL_COST) > 0) {
    const p_limit = Math.min(budget.affords(MAIL_COST), BATCH_SIZE);
    const mails = await rpc("take_owner_mails", { p_limit, p_shopify_domain, p_events: [...OWNER_EVENTS] }, batch);
    budget.spend(mails.length * MAIL_COST);
    for (const outcome of await Promise.all(mails.map(send))) {
      if (outcome !== "dropped") counts[outcome]++;
    }
    counts.mayHaveMore = mails.length === p_limit && counts.failed < BATCH_SIZE;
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
    logFailure("owner_mail", error, "organization" in mail ? {} : { shop: mail.shopify_domain });
    return "failed";
  }
}
