import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { PrivateStack } from "../../support/private-stack.ts";

/** How many of the tokens that Shopify ever issued stand in the logs, in a dump of every table, and in answers. */
export async function countLeaks({ dataDir, shopify, sql }: PrivateStack, answers: string[]) {
  const tokens = new Set(await shopify.allTokens());
  const logDir = join(dataDir, "logs");
  const logs = await Promise.all((await readdir(logDir)).map((name) => readFile(join(logDir, name), "utf8")));
  const tables = await sql`
    select format('%I.%I', schemaname, tablename) as name from pg_tables
    where schemaname not in ('pg_catalog', 'information_schema')`;
  const dump: string[] = [];
  for (const { name } of tables) {
    for (const { text } of await sql(`select dumped::text as text from ${name} as dumped`)) dump.push(text);
  }
  return {
    searched: { tokens: tokens.size, tables: tables.length, logs: logs.length },
    leaks: { logs: countIn(logs, tokens), database: countIn(dump, tokens), answers: countIn(answers, tokens) },
  };
}

function countIn(texts: string[], tokens: Set<string>) {
  const lengths = new Set([...tokens].map((token) => token.length));
  const found = new Set<string>();
  for (const text of texts) {
    for (const length of lengths) {
      for (let at = 0; at + length <= text.length; at++) {
        const candidate = text.slice(at, at + length);
        if (tokens.has(candidate)) found.add(candidate);
      }
    }
  }
  return found.size;
}
