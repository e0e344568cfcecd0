import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import type { Database } from "../target/database.ts";
import { adoptedBy, namesTakenBy } from "./migration-names.ts";

const existingName = z.object({ kind: z.string(), name: z.string(), parent: z.string().nullable() });

export async function existingNames(database: Database, schemas: string[]): Promise<z.infer<typeof existingName>[]> {
  const query = await readFile(join(import.meta.dirname, "existing-names.sql"), "utf8");
  return database.rows(existingName, query, [schemas]);
}

/** What the pending migrations would make, that is there already and comes from none of the applied ones. */
export async function nameClashes(database: Database, applied: string, pending: string): Promise<string[]> {
  const adopted = new Set(adoptedBy(applied + pending).map(({ name }) => name));
  const made = new Set(namesTakenBy(applied));
  const wanted = new Set(namesTakenBy(pending));
  const schemas = [...wanted].map((name) => name.replace(/\..*/, ""));
  // The parts of a table that is ours, or that clashes itself, need no mention.
  const isAccountedFor = (table: string): boolean => (made.has(table) || wanted.has(table)) && !adopted.has(table);
  return (await existingNames(database, schemas))
    .filter(({ name }) => wanted.has(name) && !made.has(name) && !adopted.has(name))
    .filter(({ parent }) => !parent || !isAccountedFor(parent))
    .map(({ kind, name }) => `The ${kind} ${name} is there already, and Kustomizer needs that name.`);
}
