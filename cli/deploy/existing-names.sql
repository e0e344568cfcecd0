-- Every name that is taken in the schemas $1, and every trigger. `parent` is the table that an object is a part of.
with schema as (select oid, nspname::text from pg_namespace where nspname = any ($1)),
relation as (
  select pg_class.oid, relnamespace, relkind, nspname || '.' || relname as name
  from pg_class join pg_namespace on pg_namespace.oid = relnamespace
)
select 'schema' as kind, nspname as name, null as parent from schema
union
select
  case lower(own.relkind::text)
    when 'v' then 'view' when 'm' then 'view' when 'i' then 'index' when 's' then 'sequence' when 'c' then 'type'
    else 'table'
  end,
  own.name, parent.name
from relation as own
join schema on schema.oid = own.relnamespace
left join pg_index on indexrelid = own.oid
left join relation as parent on parent.oid = indrelid
union
select 'type', nspname || '.' || typname, null
from pg_type join schema on schema.oid = typnamespace
where typrelid = 0 and not exists (select from pg_type as element where element.typarray = pg_type.oid)
union
-- By name alone: a second function of one name makes our grants, and calls through the Data API, ambiguous.
select 'function', nspname || '.' || proname || '()', null
from pg_proc join schema on schema.oid = pronamespace
union
select 'constraint', nspname || '.' || conname, relation.name
from pg_constraint join schema on schema.oid = connamespace join relation on relation.oid = conrelid
where contype in ('c', 'f')
union
select 'trigger', tgname || ' on ' || relation.name, relation.name
from pg_trigger join relation on relation.oid = tgrelid
where not tgisinternal
order by 2;
