import type pg from "pg";
import { withConnection } from "../local/database/postgres.ts";
import { connectingAs, SUPERUSER } from "../local/database/roles.ts";

/** As long as a real one, which holds three tokens. */
const SEALED_LENGTH = 260;

/** Each table's rows, from the view `seed`. */
const ROWS: [table: string, select: string][] = [
  ["auth.users", "user_id as id, email, now() as email_confirmed_at from seed"],
  ["public.users", "user_id as id, email, email as address, user_id as auth_user_id from seed"],
  ["public.users", "store_id as id, reader as email, reader as address from seed"],
  ["public.licenses", "user_id from seed"],
  ["public.organizations", "organization_id as id, domain as name, slug from seed where organization_id is not null"],
  [
    "public.organization_users",
    `organization_id, user_id as person_id, email, user_id, 'owner'::member_role as role, 'active'::member_status as status
     from seed where organization_id is not null`,
  ],
  [
    "public.stores",
    `store_id as id, domain, shop as shopify_domain, n as shopify_shop_id, domain as name, user_id as owner_id,
     organization_id, now() as installed_at, now() as first_owned_at from seed`,
  ],
  [
    "public.store_domains",
    `store_id, unnest(array[domain, shop, 'added-' || n || '.example']) as domain,
     unnest(array[now(), null, null]) as primary_at from seed`,
  ],
  [
    "public.store_users",
    `store_id, unnest(array[user_id, store_id]) as person_id, unnest(array[email, reader]) as email,
     unnest(array[user_id, null]) as user_id, unnest('{owner,reader}'::member_role[]) as role,
     'active'::member_status as status from seed`,
  ],
  [
    "public.store_shopify_credentials",
    `store_id, shop as shopify_domain, rpad('v1.seed.', ${SEALED_LENGTH}, md5(shop)) as sealed_tokens,
     'expiring'::token_kind as token_kind, array[md5(shop) || md5(domain)] as grant_hashes,
     array['read_metaobjects', 'write_metaobjects'] as scopes, now() + interval '1 hour' as access_expires_at,
     now() + interval '90 days' as refresh_expires_at from seed`,
  ],
  ["internal.partner_connections", "store_id, partner_id from seed where n % 10 = 5"],
  [
    "public.shops",
    `-n as id, upper(shop) as shopify_domain, array[domain, 'https://old-' || n || '.example/'] as allowed_domains,
     email as owner_email from seed`,
  ],
  ["internal.applied_legacy_names", "store_id, domain from seed"],
  [
    "internal.former_addresses",
    "sha256(('was-' || email)::bytea) as address_hash, 'was-' || email as address, user_id as person_id from seed",
  ],
  ["public.shop_users", "-n as shop_id, email, 'owner' as role, 'active' as status from seed"],
  ["public.shop_credentials", "-n as shop_id, shop as shopify_domain from seed"],
];

/**
 * Adds stores `from` to `to`. Store n has the primary domain `seed-n.example`, the added name `added-n.example`, an owner
 * with an account, a former address and a licence, a reader, credentials that no key opens, and legacy rows with the name
 * `old-n.example`. One in ten belongs to an organization, and another has met a partner.
 * Ids are `md5('store' || n)` and `md5('user' || n)`.
 */
export async function seedStores(databaseUrl: string, from: number, to: number): Promise<void> {
  await seedAsSuperuser(databaseUrl, async (database) => {
    await database.query(`
      create temporary view seed as
      select n, md5('store' || n)::uuid as store_id, md5('user' || n)::uuid as user_id, 'seed-' || n as slug,
        'owner@seed-' || n || '.example' as email, 'reader@seed-' || n || '.example' as reader,
        'seed-' || n || '.example' as domain, 'seed-' || n || '.myshopify.com' as shop,
        case when n % 10 = 0 then md5('organization' || n)::uuid end as organization_id, md5('store${from}')::uuid as partner_id
      from generate_series(${from}, ${to}) as n;

      insert into internal.partners (id, slug, name, email, auth_mode, secret_hash, connect_mode, permission, base_url,
          connect_path, verify_path, approved_path, disconnect_path)
        select partner_id, slug, domain, email, 'secret', md5(domain), 'nonce', 'READ_ONLY', domain, '/', '/', '/', '/'
        from seed where n = ${from}`);
    for (const [table, select] of ROWS) await insertWhatFits(database, table, `select ${select}`);
  });
}

/** Gives each of the first `stores` stores 100 versions of 2 KB: 20 each of the pages `page-0` to `page-4`. */
export async function seedHistory(databaseUrl: string, stores: number): Promise<void> {
  await seedAsSuperuser(databaseUrl, (database) =>
    database.query(`
      insert into internal.entry_versions (store_id, entry_key, type, handle, display_name, action, actor_kind, actor_id, revision, metaobject)
      select md5('store' || n)::uuid, '$app:page/page-' || turn % 5, '$app:page', 'page-' || turn % 5, 'Page', 'saved', 'user',
        md5('user' || n)::uuid, md5(n || ' ' || turn), repeat(md5(n || ' ' || turn), 64)
      -- In turns, so that a store's versions lie all over the table, as they would after months of use.
      from generate_series(1, 100) as turn, generate_series(1, ${stores}) as n order by turn, n;
      insert into internal.history_sizes select store_id, sum(bytes) from internal.entry_versions group by store_id`),
  );
}

function seedAsSuperuser(databaseUrl: string, fill: (database: pg.Client) => Promise<unknown>): Promise<void> {
  return withConnection(connectingAs(SUPERUSER, databaseUrl), async (database) => {
    // Skips triggers and foreign keys, which would take most of the time.
    await database.query("set session_replication_role = replica; set synchronous_commit = off");
    await fill(database);
    await database.query("vacuum analyze");
  });
}

/** A release's schema lacks some of today's tables and columns. */
async function insertWhatFits(database: pg.Client, table: string, select: string): Promise<void> {
  const offered = (await database.query(`${select} limit 0`)).fields.map(({ name }) => name);
  const { rows } = await database.query(
    "select string_agg(attname, ', ') as columns from pg_attribute where attrelid = to_regclass($1) and attname = any ($2)",
    [table, offered],
  );
  const { columns } = rows[0];
  if (columns) await database.query(`insert into ${table} (${columns}) select ${columns} from (${select}) as seeded`);
}
