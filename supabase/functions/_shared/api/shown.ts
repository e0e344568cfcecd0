import * as z from "zod";
import { role } from "./fields.ts";

/** What the caller was looking at when they chose to act. */
export function shown<Shape extends z.ZodRawShape>(
  parts: Shape,
): z.ZodOptional<z.ZodNullable<z.ZodObject<{ [Part in keyof Shape]: z.ZodOptional<Shape[Part]> }>>> {
  return z
    .object(parts)
    .partial()
    .nullish()
    .describe("What the caller was shown. If a part of it is no longer so, nothing is done: CHANGED_SINCE_SHOWN.");
}

export const memberParts = {
  status: z.enum(["active", "pending"]).nullable().describe("From team_list. Null for someone who is not in it."),
  role,
};

const digest = z.string().max(64).describe("From access_change_get.");

export const shownEffects = shown({ digest });
export const shownMemberAndEffects = shown({ ...memberParts, digest });
