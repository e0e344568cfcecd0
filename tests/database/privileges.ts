/** All that a signed-in user may read. They may write nothing, and `anon` may do nothing at all. */
export const READABLE = [
  "public.licenses",
  "public.organization_users",
  "public.organizations",
  "public.store_activity",
  "public.store_domains",
  "public.store_users",
  "public.stores",
  "public.users",
];

/** What policies call. Their schema is closed, so nobody can call them by name. */
export const POLICY_FUNCTIONS = ["internal.my_organization_ids", "internal.my_person_id", "internal.my_store_ids"];

export function relations(sql) {
  return sql`
    select c.oid, nspname || '.' || relname as name, relkind as kind, relrowsecurity as has_rls,
      'security_invoker=true' = any (reloptions) as is_invoker,
      (select attname from pg_attribute where attrelid = c.oid and attnum > 0 and attidentity = '' and attgenerated = ''
        and not attisdropped limit 1) as a_column
    from pg_class as c join pg_namespace as n on n.oid = relnamespace
    where nspname in ('public', 'internal') and relkind in ('r', 'p', 'v', 'm', 'S')
    order by name`;
}

export function functions(sql) {
  return sql`
    select p.oid, nspname || '.' || proname as name, proconfig as settings,
      array(select 'null::' || type::regtype from unnest(proargtypes) as type) as nulls
    from pg_proc as p join pg_namespace as n on n.oid = pronamespace
    where nspname in ('public', 'internal')
    order by name`;
}

/** Every privilege that an API role has, as "role privilege object". */
export async function privileges(sql) {
  const rows = await sql`
    with api (role) as (values ('anon'), ('authenticated'), ('service_role')),
    ours as (select oid, nspname from pg_namespace where nspname in ('public', 'internal'))
    select concat_ws(' ', role, privilege, nspname || '.' || relname) as line
    from api, pg_class as c join ours on ours.oid = relnamespace,
      unnest(case when relkind = 'S' then '{usage,select,update}'::text[]
        else '{select,insert,update,delete,truncate,references,trigger}' end) as privilege
    where case when relkind = 'S' then has_sequence_privilege(role, c.oid, privilege)
      when relkind not in ('r', 'p', 'v', 'm') then false
      when privilege in ('select', 'insert', 'update') then has_any_column_privilege(role, c.oid, privilege)
      else has_table_privilege(role, c.oid, privilege) end
    union all
    select concat_ws(' ', role, 'execute', nspname || '.' || proname)
    from api, pg_proc as p join ours on ours.oid = pronamespace
    where has_function_privilege(role, p.oid, 'execute')`;
  return rows.map(({ line }) => line).sort();
}
