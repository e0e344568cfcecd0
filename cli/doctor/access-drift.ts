import type { Database } from "../target/database.ts";
import { type AccessRule, accessRulesOf, expectedAccessRules } from "./access-rules.ts";
import { type Finding, problem, someOf, warning } from "./finding.ts";

export async function checkAccess(database: Database): Promise<Finding[]> {
  const actual = await accessRulesOf(database);
  const expected = await expectedAccessRules();
  const [present, ours] = [objectsOf(actual), objectsOf(expected)];
  const absent = [...ours].filter((object) => !present.has(object));
  const added = without(actual, expected);

  const findings = [
    ...without(expected, actual)
      .filter(({ object }) => present.has(object))
      .map(({ label, make }) => {
        const state = added.some((rule) => rule.label === label) ? "Changed" : "Missing";
        return problem(`${state}: ${label}.`, run(make));
      }),
    ...added
      .filter((rule) => rule.undo && ours.has(rule.object) && !expected.some(({ label }) => label === rule.label))
      .map((rule) => (widensAccess(rule, actual) ? problem : warning)(`Unexpected: ${rule.label}.`, run(rule.undo))),
    ...[...present].filter((object) => !ours.has(object)).flatMap((object) => exposureOf(object, actual)),
  ];
  if (absent.length === 0) return findings;
  const fix = "Apply any pending migration, or create them as supabase/migrations does.";
  return [problem(`Not in the database: ${someOf(absent)}.`, fix), ...findings];
}

/** A policy lets in only a role that also has a grant, and service_role is trusted. */
function widensAccess(rule: AccessRule, rules: AccessRule[]): boolean {
  if (rule.kind !== "policy") return isClientGrant(rule);
  return rules.some((other) => other.object === rule.object && isClientGrant(other));
}

/** An object that no migration made may be the old app's, and matters only if it is open to clients. */
function exposureOf(object: string, rules: AccessRule[]): Finding[] {
  const own = rules.filter((rule) => rule.object === object);
  if (!own.some(isClientGrant) || own.some(({ kind }) => kind === "guard")) return [];
  const message = `${object} comes from no migration, and the publishable key or any user`;
  const from = "from public, anon, authenticated;";
  return object.endsWith(")")
    ? [warning(`${message} can call it.`, run(`revoke all on routine ${object} ${from}`))]
    : [problem(`${message} can reach it with no RLS.`, run(`revoke all on ${object} ${from}`))];
}

function isClientGrant({ kind, role }: AccessRule): boolean {
  return kind === "grant" && role !== "service_role";
}

function objectsOf(rules: AccessRule[]): Set<string> {
  return new Set(rules.map(({ object }) => object));
}

function without(rules: AccessRule[], others: AccessRule[]): AccessRule[] {
  const statements = new Set(others.map(({ make }) => make));
  return rules.filter(({ kind, make }) => kind !== "object" && !statements.has(make));
}

function run(sql: string): string {
  return `Run in SQL: ${sql.replace(/\s*\n\s*/g, " ")}`;
}
