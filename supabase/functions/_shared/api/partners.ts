import * as z from "zod";
import { defineApi, MEMBER } from "./define.ts";
import { domain, timestamp } from "./fields.ts";
import { shown } from "./shown.ts";

export const partnerId = z
  .string()
  .trim()
  .toLowerCase()
  .max(64)
  .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/, "must be lower-case letters and digits, joined by single hyphens");
export const partnerPermission = z.enum(["READ_ONLY", "READ_WRITE"]);
export const partnerEvent = z.enum(["approved", "disconnect", "sync"]);
export const partnerStatus = z.enum([
  "not_connected",
  "pending_merchant_approval",
  "active",
  "rejected",
  "disconnected",
  "expired",
]);

const connecting = z.boolean().describe("Whether the partner has yet to complete a handshake that a merchant began.");

const storePartner = z.object({
  partner_id: z.string(),
  name: z.string(),
  logo: z.string().nullable().describe("A data: URL."),
  status: partnerStatus,
  connecting,
  permission: partnerPermission.nullable().describe("What it has, or would get. Null if it gets no token."),
  receives_changes: z.boolean().describe("Whether it is sent each saved metaobject."),
  connected_at: timestamp.nullable(),
  request_expires_at: timestamp.nullable(),
  deliveries: z.object({
    waiting: z.int(),
    next_event: partnerEvent.nullable(),
    next_attempt_at: timestamp.nullable(),
    failures: z.int().describe("Attempts that have failed in a row."),
    last_failure: z.string().nullable(),
    abandoned: z.object({ event: partnerEvent, at: timestamp }).nullable().describe("What was never delivered."),
  }),
});

export const storePartnerList = defineApi({
  name: "store_partner_list",
  summary: "Lists the partners, and how each stands with a store. For owners and admins.",
  credentials: MEMBER,
  body: z.object({ domain }),
  answer: z.object({ partners: z.array(storePartner) }),
});

export const storePartnerDecide = defineApi({
  name: "store_partner_decide",
  summary: "Connects or disconnects a partner, or answers its request. For owners and admins.",
  credentials: MEMBER,
  body: z.object({
    domain,
    partner_id: partnerId,
    decision: z.enum(["connect", "approve", "reject", "disconnect"]),
    shown: shown(storePartner.pick({ status: true, permission: true, receives_changes: true }).shape),
  }),
  answer: z.object({ status: partnerStatus, connecting }),
});

export type Decision = z.output<typeof storePartnerDecide.body>;
export type DecisionResult = z.output<typeof storePartnerDecide.answer>;
