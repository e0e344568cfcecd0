import * as z from "zod";
import { defineApi } from "./define.ts";
import { noFields } from "./fields.ts";

export const maintenance = defineApi({
  name: "maintenance",
  summary: "Does one batch of upkeep. Safe to run twice at once.",
  credentials: ["maintenanceSecret"],
  body: noFields,
  answer: z.object({
    renewed: z.int().describe("Refresh tokens renewed before they lapse."),
    migrated: z.int().describe("Non-expiring tokens exchanged for expiring ones."),
    checked: z.int().describe("Idle stores whose token still works."),
    needs_reconnect: z.int().describe("Stores whose token Shopify refused."),
    reencrypted: z.int(),
    delivered: z.int().describe("Approvals, disconnects and changes that reached a partner."),
    mailed: z.int().describe("Owners who were told that a store needs reconnecting, is held or was taken over."),
    requests_expired: z.int().describe("Partners' requests that went unanswered for 30 days."),
    pruned: z.int(),
    failed: z.int().describe("Items that a later run tries again."),
    remaining: z.int().describe("Items that are due and were not reached, counted up to 10,000 of each kind."),
  }),
});

export const health = defineApi({
  name: "health",
  summary: "Checks the database, and gives the version.",
  method: "GET",
  credentials: [],
  body: noFields,
  answer: z.object({ status: z.literal("ok"), version: z.string() }),
});
