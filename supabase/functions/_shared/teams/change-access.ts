import type * as z from "zod";
import type { AccessChange } from "../api/teams/access-changes.ts";
import type { Database } from "../platform/database/database.types.ts";
import { rpcAs } from "../platform/database/rpc.ts";
import type { Caller } from "../platform/http/caller.ts";
import { spellingsOf } from "../stores/spellings.ts";
import { type NamedTeam, teamKey } from "./team-key.ts";

type ChangeRequest = NamedTeam & {
  email?: string;
  role?: string;
  shown?: Record<string, string | null | undefined> | null;
};

/** Carries out one of the operations that `access_change_get` can preview. */
export function changeAccess<Answer>(
  caller: Caller,
  { name, answer }: { name: AccessChange["operation"]; answer: z.ZodType<Answer> },
  request: ChangeRequest,
): Promise<Answer> {
  return rpcAs(caller, "change_access", changeArguments(name, request), answer);
}

export function changeArguments(
  operation: AccessChange["operation"],
  request: ChangeRequest,
): Omit<Database["public"]["Functions"]["change_access"]["Args"], "p_caller"> {
  const { domain, organization, email, role, shown } = request;
  const spellings = organization && domain ? spellingsOf(domain) : undefined;
  return { p_change: { operation, team: teamKey(request), spellings, email, role }, p_shown: shown ?? {} };
}
