import pg from "pg";

export function connect(databaseUrl: string) {
  const pool = new pg.Pool({ connectionString: databaseUrl, ssl: false, max: 5, allowExitOnIdle: true });
  // Idle connections break when a test restarts Postgres, and the pool replaces them.
  pool.on("error", () => {});

  /** Resolves to the rows. Either sql`select ${value}`, whose values are parameters, or sql("select $1", [value]). */
  async function sql(query: TemplateStringsArray | string, ...values: unknown[]) {
    const result =
      typeof query === "string"
        ? await pool.query(query, values[0] as unknown[] | undefined)
        : await pool.query(
            query.reduce((text, part, index) => `${text}$${index}${part}`),
            values,
          );
    return result.rows;
  }

  return { sql, pool };
}
