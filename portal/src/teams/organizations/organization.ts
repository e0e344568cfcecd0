import type { Answer } from "../../backend/api.ts";

export type Organization = Answer<"organization_get">["organization"];

export const ORGANIZATIONS_PATH = "/app/organizations";

export function organizationPath(slug: string): string {
  return `${ORGANIZATIONS_PATH}/${slug}`;
}
