import { spellingsOf } from "../stores/spellings.ts";

/** How a request names a team: by a store's domain, or by an organization's slug. */
export interface NamedTeam {
  domain?: string | null;
  organization?: string | null;
}

/** What `internal.authorize_team` finds the team by. */
export function teamKey({ domain, organization }: NamedTeam): { slug: string } | { spellings: string[] } {
  return organization ? { slug: organization } : { spellings: domain ? spellingsOf(domain) : [] };
}
