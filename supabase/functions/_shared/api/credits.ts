import * as z from "zod";
import { defineApi, MEMBER } from "./define.ts";
import { domain, line, timestamp } from "./fields.ts";
import { storeActivityList } from "./stores.ts";

const MAX_AMOUNT = 1_000_000_000;

const ledgerEntry = z.object({
  id: z.int(),
  amount: z.int().describe("Positive for a grant, and negative for spending."),
  balance_after: z.int(),
  description: z.string().nullable(),
  idempotency_key: z.string().nullable(),
  actor_kind: z.enum(["operator", "api_key"]),
  actor: z.string().nullable().describe("The name of the key that spent."),
  created_at: timestamp,
});

export const creditsGet = defineApi({
  name: "store_credits_get",
  summary: "Gives a store's balance of credits, and its ledger, newest first. For members and store keys.",
  credentials: [...MEMBER, "apiKey"],
  body: storeActivityList.body,
  answer: z.object({ balance: z.int(), ledger: z.array(ledgerEntry), next_before: z.int().nullable() }),
});

export const creditsSpend = defineApi({
  name: "store_credits_spend",
  summary: "Spends a store's credits, with a read-write store key. Repeating it gives the first answer.",
  credentials: ["apiKey"],
  body: z.object({
    domain,
    amount: z.int().min(1).max(MAX_AMOUNT),
    idempotency_key: line(255).describe("Names this spending among all of the store's. It never expires."),
    description: line(200).nullish().describe("Shown in the ledger, to every member."),
  }),
  answer: z.object({ balance: z.int().describe("As it stood after this spending."), entry: ledgerEntry }),
});
