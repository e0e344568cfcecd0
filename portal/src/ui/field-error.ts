import { KustomizerError } from "../../../client/index.ts";

/** What a `VALIDATION_ERROR` says about one field of the body, as a sentence to show beside it. */
export function fieldError(error: Error | null, field: string): string | undefined {
  const problem = error instanceof KustomizerError && error.details.fields?.find((each) => each.field === field);
  return problem ? `${problem.message.replace(/^\w/, (letter) => letter.toUpperCase())}.` : undefined;
}
