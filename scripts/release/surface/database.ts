import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { withConnection } from "../../../local/database/postgres.ts";
import { PROJECT_ROOT } from "../../../local/project-paths.ts";
import { objectOf, type Schema, type Surface } from "./surface.ts";

interface Routine {
  name: string;
  arguments: { name: string; type: string; isRequired: boolean }[];
}

const READABLE_COLUMNS = `
  select format('users can read %s.%s, of type %s', relname, attname, format_type(atttypid, null)) as fact
  from pg_attribute join pg_class on pg_class.oid = attrelid
  where relnamespace = 'public'::regnamespace and relkind in ('r', 'p', 'v', 'm') and attnum > 0 and not attisdropped
    and has_column_privilege('authenticated', attrelid, attnum, 'select')
  order by relname, attnum`;

const CALLABLE_ROUTINES = `
  select pronamespace::regnamespace || '.' || proname as name, array(
    select jsonb_build_object(
      'name', proargnames[at], 'type', format_type(type, null), 'isRequired', at <= pronargs - pronargdefaults
    )
    from unnest(proargtypes) with ordinality as argument (type, at) order by at
  ) as arguments
  from pg_proc
  where pronamespace = 'internal'::regnamespace
    or (pronamespace = 'public'::regnamespace and has_function_privilege('service_role', oid, 'execute'))
  order by name`;

/** The columns that users can read, and the SQL functions that `isWanted` picks: by default, those that we call. */
export function databaseSurface(
  databaseUrl: string,
  isWanted: (name: string) => boolean = calledByOurCode(),
): Promise<Surface> {
  return withConnection(databaseUrl, async (database) => {
    const columns = await database.query<{ fact: string }>(READABLE_COLUMNS);
    const routines = (await database.query<Routine>(CALLABLE_ROUTINES)).rows.filter(({ name }) => isWanted(name));
    const overloads = (name: string): Schema[] => routines.filter((each) => each.name === name).map(argumentsOf);
    return {
      facts: columns.rows.map(({ fact }) => fact),
      inputs: Object.fromEntries(routines.map(({ name }) => [name, { anyOf: overloads(name) }])),
    };
  });
}

/** The Data API passes arguments by name. The operator's commands reach `internal`, and pass them by position. */
function argumentsOf(routine: Routine): Schema {
  return objectOf(
    routine.arguments.map(({ name, type, isRequired }, at) => ({
      name: routine.name.startsWith("public.") ? name : `argument ${at + 1}`,
      isRequired,
      schema: { type },
    })),
  );
}

function calledByOurCode(): (name: string) => boolean {
  const source = globSync("{supabase/functions,cli}/**/*.{ts,sql}", { cwd: PROJECT_ROOT })
    .filter((path) => !path.endsWith("database.types.ts"))
    .map((path) => readFileSync(join(PROJECT_ROOT, path), "utf8"))
    .join();
  return (name) => source.includes(`${name}(`) || source.includes(`"${name.replace(/^public\./, "")}"`);
}
