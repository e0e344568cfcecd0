import type { z } from "zod";
import { invalidFields } from "../../api/api-error.ts";

const MAX_REPORTED_FIELDS = 20;

export function validate<Schema extends z.ZodType>(schema: Schema, input: unknown): z.output<Schema> {
  const result = schema.safeParse(input, { error: describe });
  if (result.success) return result.data;
  throw invalidFields(
    result.error.issues.slice(0, MAX_REPORTED_FIELDS).map(({ path, message }) => ({
      field: path.join(".") || "body",
      message,
    })),
  );
}

/** Each reads on from the field's name, and none repeats the value. */
function describe(issue: z.core.$ZodRawIssue): string {
  const unit = "origin" in issue ? { string: " characters", array: " items" }[String(issue.origin)] : undefined;
  switch (issue.code) {
    case "invalid_type": {
      const type = issue.expected === "int" ? "integer" : issue.expected;
      return issue.input === undefined ? "is required" : `must be ${/^[aeiou]/.test(type) ? "an" : "a"} ${type}`;
    }
    case "too_big":
      return `must ${unit ? "have" : "be"} at most ${issue.maximum}${unit ?? ""}`;
    case "too_small":
      if (unit && issue.minimum === 1) return "must not be empty";
      return `must ${unit ? "have" : "be"} ${issue.inclusive ? "at least" : "more than"} ${issue.minimum}${unit ?? ""}`;
    case "invalid_value":
      return `must be one of: ${issue.values.join(", ")}`;
    default:
      return "is not valid";
  }
}
