// The four calls of a save, with nothing verified, validated, decrypted, compared or logged.
import { QUERIES } from "../../supabase/functions/_shared/shopify/queries.ts";
import { rpc, shopify } from "./bare-calls.ts";

type Saved = { data: { metaobjectUpsert: { metaobject: object } } };

export default {
  async fetch(request: Request): Promise<Response> {
    const { domain, handle, fields, access_token, user_id } = await request.json();
    const lease = { entry_key: `${handle.type}/${handle.handle}`, lease_id: crypto.randomUUID() };
    const { data: store } = await rpc<{ data: { id: string; actor: object } }>("open_store", {
      p_caller: { kind: "user", user_id, rate_limit: 100_000_000 },
      p_spellings: [domain],
      p_role: "admin",
      p_with_credentials: true,
      p_entry: { ...lease, seconds: 30, digest: lease.lease_id },
    });
    await shopify(domain, access_token, QUERIES.metaobjectGet, { handle });
    const saved = await shopify<Saved>(domain, access_token, QUERIES.metaobjectUpsert, {
      handle,
      metaobject: { fields },
    });
    const metaobject = JSON.stringify(saved.data.metaobjectUpsert.metaobject);
    await rpc("record_entry_change", {
      p_lease: { ...lease, store_id: store.id },
      p_actor: store.actor,
      p_details: handle,
      p_version: { ...handle, action: "saved", display_name: handle.handle, revision: lease.lease_id, metaobject },
      p_is_unchanged: false,
      p_found_deleted: false,
      p_after_seconds: 0,
    });
    return new Response(metaobject);
  },
};
