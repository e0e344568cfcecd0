import * as z from "zod";
import { defineApi } from "./define.ts";
import { email } from "./fields.ts";

export const emailChangeCancel = defineApi({
  name: "account_email_change_cancel",
  summary: "Cancels the caller's waiting change of address, so that its links stop working.",
  credentials: ["user"],
  body: z.object({ new_email: email.describe("A change to any other address is left alone.") }),
  answer: z.object({
    cancelled: z.boolean().describe("False if no change to that address was waiting."),
    email: z.string().describe("The account's address now."),
  }),
});
