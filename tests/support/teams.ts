import { expect } from "vitest";
import { createUser, type User } from "./accounts.ts";
import { call } from "./call.ts";
import { pool, sql } from "./stack.ts";
import { connectedStore } from "./stores.ts";
import { uniqueName } from "./unique.ts";

export type Team = ReturnType<typeof teamOf>;
type Reply = Awaited<ReturnType<typeof call>>;

export const FORBIDDEN = "403 INSUFFICIENT_PERMISSIONS";

/** "200", or the status and the reason. */
export async function outcome(reply: Reply | Promise<Reply>) {
  const { status, body } = await reply;
  return body.ok ? String(status) : `${status} ${body.reason}`;
}

export function accept(user: User, token: string) {
  return call("invitation_accept", { token }, { user });
}

/** The role that the editor gives a user, or its reason for refusing them. */
export async function editorRole(user: User, domain: string) {
  const { body } = await call("kustomizer_auth", { domain }, { user });
  return body.store_user?.role ?? body.reason;
}

/** The same calls for a store and for an organization, so that one test covers both. */
function teamOf(owner: User, key: { domain: string } | { organization: string }) {
  const kind = "domain" in key ? "store" : "organization";
  const send = (name: string, user: User, body = {}) => call(name, { ...key, ...body }, { user });
  const team = {
    owner,
    key,
    send,
    invite: (by: User, email: string, role = "reader") => send(`invite_${kind}_user`, by, { email, role }),
    remove: (by: User, email: string) => send(`remove_${kind}_user`, by, { email }),
    setRole: (by: User, email: string, role: string) => send("team_role_set", by, { email, role }),
    transfer: (by: User, email: string) => send("team_ownership_transfer", by, { email }),
    members: async (by = owner) => (await send("team_list", by, { limit: 100 })).body.members,
    /** Each listed address, with its role. */
    async roles(by = owner): Promise<Record<string, string>> {
      return Object.fromEntries(
        (await team.members(by)).map((member: Record<string, string>) => [member.email, member.role]),
      );
    },
    async join(role: string, existing?: User) {
      const user = existing ?? (await createUser());
      const { body } = await team.invite(owner, user.email, role);
      expect(await outcome(accept(user, body.token))).toBe("200");
      return user;
    },
  };
  return team;
}

export async function storeTeam(options?: Parameters<typeof connectedStore>[0]) {
  const { owner, domain, shop } = await connectedStore(options);
  return { ...teamOf(owner, { domain }), domain, shop };
}

export async function organizationTeam({ owner: given, name = "Agency" }: { owner?: User; name?: string } = {}) {
  const owner = given ?? (await createUser());
  const slug = uniqueName("agency");
  expect(await outcome(call("organization_create", { name, slug }, { user: owner }))).toBe("200");
  const team = teamOf(owner, { organization: slug });
  return {
    ...team,
    slug,
    addStore: (by: User, domain: string) => team.send("organization_store_add", by, { domain }),
    takeOut: (by: User, domain: string) => team.send("organization_store_remove", by, { domain }),
  };
}

export const KINDS: [string, () => Promise<Team>][] = [
  ["a store", () => storeTeam()],
  ["an organization", () => organizationTeam()],
];

/** The actions in a store's activity since it was connected, oldest first. */
export async function actionsOn(domain: string) {
  const rows = await sql`
    select action from store_activity join stores on stores.id = store_id
    where domain = ${domain} and action not in ('store.created', 'store.connected') order by store_activity.id`;
  return rows.map((row) => row.action);
}

/** Runs a statement, and commits it only once all the requests are waiting for its locks. They then race for real. */
export async function behindLock(statement: string, values: unknown[], requests: (() => Promise<Reply>)[]) {
  const holder = await pool.connect();
  try {
    await holder.query("begin");
    await holder.query(statement, values);
    const [{ pid }] = (await holder.query("select pg_backend_pid() as pid")).rows;
    const replies = Promise.all(requests.map((request) => outcome(request())));
    const waiting = () => sql`
      with recursive blocked (pid) as (
        select ${pid}::integer
        union select locks.pid from pg_locks as locks, blocked
        where not granted and blocked.pid = any (pg_blocking_pids(locks.pid))
      ) select from blocked offset 1`;
    await expect.poll(waiting).toHaveLength(requests.length);
    await holder.query("commit");
    return await replies;
  } finally {
    holder.release(true);
  }
}

/** Starts the requests together, at the lock that each change to the team takes. */
export function race({ key }: Team, requests: (() => Promise<Reply>)[]) {
  const row = "domain" in key ? "stores where domain = $1" : "organizations where slug = $1";
  return behindLock(`select from ${row} for no key update`, Object.values(key), requests);
}
