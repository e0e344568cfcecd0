-- Every rule that decides what the API's roles can reach, each with the SQL that makes it and the SQL that ends it.
with api_role (name) as (values ('anon'), ('authenticated'), ('service_role')),
our_schema as (select oid, nspname from pg_namespace where nspname in ('public', 'internal')),
relation as (
  select oid, oid::regclass::text as name, relkind in ('r', 'p') as is_table, relkind, relrowsecurity, reloptions
  from pg_class
  where relnamespace in (select oid from our_schema) and relkind in ('r', 'p', 'v', 'm')
    and not exists (select from pg_depend where objid = pg_class.oid and deptype = 'e')
),
routine as (
  select oid, oid::regprocedure::text as name
  from pg_proc
  where pronamespace in (select oid from our_schema)
    and not exists (select from pg_depend where objid = pg_proc.oid and deptype = 'e')
),
privilege (object, role, what, target) as (
  select relation.name, api_role.name, verb, relation.name
  from relation, api_role, unnest('{select,insert,update,delete,truncate}'::text[]) as verb
  where has_table_privilege(api_role.name, relation.oid, verb)
  union all
  select relation.name, api_role.name, format('%s (%I)', verb, attname), relation.name
  from relation
  join pg_attribute on attrelid = relation.oid and attnum > 0 and not attisdropped and attacl is not null,
    api_role, unnest('{select,insert,update}'::text[]) as verb
  where has_column_privilege(api_role.name, relation.oid, attnum, verb)
    and not has_table_privilege(api_role.name, relation.oid, verb)
  union all
  select routine.name, api_role.name, 'execute', 'routine ' || routine.name
  from routine, api_role
  where has_function_privilege(api_role.name, routine.oid, 'execute')
  union all
  select 'internal', api_role.name, 'usage', 'schema internal'
  from our_schema, api_role
  where nspname = 'internal' and has_schema_privilege(api_role.name, our_schema.oid, 'usage')
)
select 'object' as kind, name as object, null as role, name as label, '' as make, '' as undo
from (select name from relation union all select name from routine union all select nspname from our_schema) as known
union all
select 'guard', name, null, 'RLS on ' || name, format('alter table %s enable row level security;', name), ''
from relation where is_table and relrowsecurity
union all
select 'guard', name, null, 'security_invoker on ' || name, format('alter view %s set (security_invoker = true);', name), ''
from relation where array_to_string(reloptions, ',') ~* 'security_invoker=(t|on|y|1)'
union all
select 'grant', object, role, format('%s on %s for %s', what, object, role),
  format('grant %s on %s to %s;', what, target, role), format('revoke %s on %s from public, %s;', what, target, role)
from privilege
union all
select 'policy', name, null, format('policy %I on %s', policyname, name),
  format(
    'drop policy if exists %1$I on %2$s; create policy %1$I on %2$s as %3$s for %4$s to %5$s%6$s%7$s;',
    policyname, name, permissive, cmd, array_to_string(roles, ', '),
    ' using (' || qual || ')', ' with check (' || with_check || ')'
  ),
  format('drop policy %I on %s;', policyname, name)
from pg_policies join relation on name = format('%I.%I', schemaname, tablename)
order by 2, 1, 4;
