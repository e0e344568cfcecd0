-- What stands in the way of taking over the old app's tables and views, which $1 lists as migration-names.ts reads them.
with adopted as (
  select wanted.*, pg_class.oid, relowner, relacl,
    relkind::text = any (case kind when 'table' then '{r,p}' else '{v}' end::text[]) as is_that_kind,
    -- Whether a grant is not enough to see its rows.
    relrowsecurity or coalesce(array_to_string(reloptions, ',') ~* 'security_invoker=(t|on|y|1)', false) as is_guarded
  from jsonb_to_recordset($1) as wanted (name text, kind text, columns jsonb)
  left join pg_class on pg_class.oid = to_regclass(wanted.name)
  where pg_class.oid is not null or to_regtype(wanted.name) is not null
),
privilege as (
  select adopted.*, grantee, privilege_type, coalesce(rolname::text, 'public') as role,
    coalesce(rolbypassrls, false) as bypasses_rls
  from adopted
  cross join lateral (select relacl as acl union all select attacl from pg_attribute where attrelid = adopted.oid) as list
  cross join aclexplode(acl)
  left join pg_roles on pg_roles.oid = grantee
  where privilege_type in ('SELECT', 'INSERT', 'UPDATE', 'DELETE')
    and (grantee = 0 or not (pg_has_role(grantee, relowner, 'usage') or pg_has_role(grantee, 'service_role', 'usage')))
)
select format('%s is not a %s.', name, kind) as message from adopted where is_that_kind is not true
union all
select format('%s belongs to %s, so %s cannot alter it.', name, relowner::regrole, current_user)
from adopted where not pg_has_role(relowner, 'usage')
union all
select case
    when actual.oid is null then format('%s has no column %s.', adopted.name, wanted.name)
    else format('%s.%s is %s, and not %s.', adopted.name, wanted.name, actual.oid::regtype, wanted.type)
  end
from adopted
cross join jsonb_to_recordset(columns) as wanted (name text, type text)
left join pg_attribute on attrelid = adopted.oid and attname = wanted.name
left join pg_type as actual on actual.oid = atttypid
where is_that_kind and (
  actual.oid is null
  or actual.oid <> to_regtype(wanted.type) and not exists (
    -- An array converts as its elements do.
    select from pg_cast, pg_type as needed
    where needed.oid = to_regtype(wanted.type) and castcontext = 'i'
      and (castsource, casttarget) in ((actual.oid, needed.oid), (actual.typelem, needed.typelem))
  )
)
union all
select format('The old app would lose the access that it has to %s as %s.', name, string_agg(distinct role, ', ' order by role))
from privilege
-- A grant that RLS makes useless, as older projects give by default, is no loss.
where (
    not is_guarded or bypasses_rls or exists (
      select from pg_policy, unnest(polroles) as named
      where polrelid = privilege.oid and polpermissive and (0 in (named, grantee) or pg_has_role(grantee, named, 'usage'))
    )
  )
  -- Clients lose their grants. Other roles keep theirs, but meet RLS, and may not run the functions in our indexes.
  and (
    role in ('public', 'anon', 'authenticated')
    or privilege_type in ('INSERT', 'UPDATE')
    or not is_guarded and (kind = 'view' or not bypasses_rls)
  )
group by name
order by 1;
