import { withConnection } from "../local/database/postgres.ts";
import { connectingAs, SUPERUSER } from "../local/database/roles.ts";

/** As long as a real one, which holds three tokens. */
const SEALED_LENGTH = 260;

/**
 * Adds stores `from` to `to`. Store n is `seed-n.example`, and has an owner with an account and a licence, a reader,
 * two domains, credentials that no key opens, and legacy rows with the further name `old-n.example`. One in ten belongs
 * to an organization, and another has met a partner. Ids are `md5('store' || n)` and `md5('user' || n)`.
 */
export async function seedStores(databaseUrl: string, from: number, to: number): Promise<void> {
  await withConnection(connectingAs(SUPERUSER, databaseUrl), async (database) => {
    // Skips triggers and foreign keys, which would take most of the time.
    await database.query("set session_replication_role = replica; set synchronous_commit = off");
    await database.query(`
      create temporary view seed as
      select n, md5('store' || n)::uuid as store_id, md5('user' || n)::uuid as user_id, 'owner@seed-' || n || '.example' as email,
        'seed-' || n || '.example' as domain, 'seed-' || n || '.myshopify.com' as shop,
        case when n % 10 = 0 then md5('organization' || n)::uuid end as organization_id
      from generate_series(${from}, ${to}) as n;

      insert into auth.users (id, email, email_confirmed_at) select user_id, email, now() from seed;
      insert into public.users (id, email, address, auth_user_id) select user_id, email, email, user_id from seed;
      insert into public.users (id, email, address) select store_id, 'reader@' || domain, 'reader@' || domain from seed;
      insert into public.licenses (user_id) select user_id from seed;
      insert into public.organizations (id, name, slug)
        select organization_id, domain, 'seed-' || n from seed where organization_id is not null;
      insert into public.organization_users (organization_id, person_id, email, user_id, role, status)
        select organization_id, user_id, email, user_id, 'owner', 'active' from seed where organization_id is not null;
      insert into public.stores (id, domain, shopify_domain, shopify_shop_id, name, owner_id, organization_id, installed_at,
          first_owned_at)
        select store_id, domain, shop, n, domain, user_id, organization_id, now(), now() from seed;
      insert into public.store_domains (domain, store_id) select unnest(array[domain, shop]), store_id from seed;
      insert into public.store_users (store_id, person_id, email, user_id, role, status)
        select store_id, user_id, email, user_id, 'owner', 'active' from seed;
      insert into public.store_users (store_id, person_id, email, role, status)
        select store_id, store_id, 'reader@' || domain, 'reader', 'active' from seed;
      insert into public.store_shopify_credentials
        (store_id, shopify_domain, sealed_tokens, token_kind, grant_hashes, scopes, access_expires_at, refresh_expires_at)
        select store_id, shop, rpad('v1.seed.', ${SEALED_LENGTH}, md5(shop)), 'expiring', array[md5(shop) || md5(domain)],
          '{read_metaobjects,write_metaobjects}', now() + interval '1 hour', now() + interval '90 days'
        from seed;
      insert into internal.partners (id, slug, name, email, auth_mode, secret_hash, connect_mode, permission, base_url,
          connect_path, verify_path, approved_path, disconnect_path)
        select store_id, 'seed-' || n, domain, email, 'secret', md5(domain), 'nonce', 'READ_ONLY', domain, '/', '/', '/', '/'
        from seed where n = ${from};
      insert into internal.partner_connections (store_id, partner_id)
        select store_id, md5('store' || ${from})::uuid from seed where n % 10 = 5;

      insert into public.shops (id, shopify_domain, allowed_domains, owner_email)
        select -n, upper(shop), array[domain, 'https://old-' || n || '.example/'], email from seed;
      insert into internal.applied_legacy_names select store_id, domain from seed;
      insert into public.shop_users (shop_id, email, role, status) select -n, email, 'owner', 'active' from seed;
      insert into public.shop_credentials (shop_id, shopify_domain) select -n, shop from seed;
    `);
    await database.query("vacuum analyze");
  });
}
