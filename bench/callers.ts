import { decodeJwt, SignJWT } from "jose";
import { createClient } from "../client/index.ts";
import { withConnection } from "../local/database/postgres.ts";
import { connectingAs, SUPERUSER } from "../local/database/roles.ts";
import { storeAt } from "./load.ts";
import type { BenchStore, Rig } from "./rig.ts";

/** Puts every owner on the first store's team, and gives that store as each of them would call it. */
export async function membersOfOneStore({ stack, stores }: Rig): Promise<BenchStore[]> {
  const store = storeAt(stores, 0);
  await withConnection(stack.db_url, (database) =>
    database.query(
      `insert into public.store_users (store_id, email, role, status)
       select id, unnest($1::text[]), 'admin', 'active' from public.stores where domain = $2
       on conflict do nothing`,
      [stores.map(({ owner }) => owner.email), store.domain],
    ),
  );
  return stores.map(({ owner }) => ({ ...store, owner }));
}

/** The first store, called with a key of its own. */
export async function oneKey({ stack, stores }: Rig): Promise<BenchStore[]> {
  const store = storeAt(stores, 0);
  const api = createClient({ url: stack.url, credential: { userToken: store.owner.token } });
  const created = await api.call("store_api_key_create", { domain: store.domain, name: "Bench", access: "read_only" });
  return [{ ...store, apiKey: created.api_key }];
}

/** The stores in turn, each time with a session and a token that no function has seen. */
export function newSignIns({ stack, stores }: Rig, count: number): Promise<BenchStore[]> {
  const secret = new TextEncoder().encode(stack.env.AUTH_JWT_SECRET);
  return withConnection(connectingAs(SUPERUSER, stack.db_url), async (database) => {
    const signedIn: BenchStore[] = [];
    for (let turn = 0; turn < count; turn++) {
      const { owner, ...store } = storeAt(stores, turn);
      const session_id = crypto.randomUUID();
      await database.query("insert into auth.sessions (id, user_id) values ($1, $2)", [session_id, owner.id]);
      const claims = { ...decodeJwt(owner.token), session_id };
      const token = await new SignJWT(claims).setProtectedHeader({ alg: "HS256" }).sign(secret);
      signedIn.push({ ...store, owner: { ...owner, token } });
    }
    return signedIn;
  });
}
