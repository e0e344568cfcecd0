import { mkdtempDisposableSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { operatorCommand } from "../../cli/operator-command.ts";
import { migrationBreaks } from "../../scripts/release/migrations.ts";
import { recordedReleases } from "../../scripts/release/records.ts";
import { clientSurface } from "../../scripts/release/surface/client.ts";
import { commandSurface } from "../../scripts/release/surface/commands.ts";
import { surfaceBreaks } from "../../scripts/release/surface/compare.ts";
import { combine } from "../../scripts/release/surface/surface.ts";

const text = z.string();
const only = (problem?: string) => (problem ? [expect.stringContaining(problem)] : []);

describe("the first release's surface", () => {
  const released = combine(Object.values(recordedReleases()[0].surface));
  function breaksAfter(change: (surface: typeof released) => unknown) {
    const current = structuredClone(released);
    change(current);
    return surfaceBreaks(released, current);
  }

  test.each([
    "health takes GET",
    "health accepts anyone",
    "kustomizer_auth accepts serviceKey",
    "apiKey is sent as x-api-key",
    "/api/shopify/claim takes POST",
    "the partner action status takes GET",
    "reason STORE_NOT_FOUND has status 404",
    "an install can fail with INVALID_SHOP",
    "npm run start exists",
    "kustomizer-portal exports ./client (types)",
    "the client exports the value createClient",
    "users can read store_users.email, of type text",
  ])("breaks unless %s", (fact) => {
    const breaks = breaksAfter((surface) => {
      surface.facts = surface.facts.map((each) => (each === fact ? "something else" : each));
    });
    expect(breaks).toEqual([`no longer true: ${fact}`]);
  });

  test.each(["/api/health", "/api/partner/any", "/invite/any", "/app/team"])("breaks without %s", (url) => {
    const breaks = breaksAfter((surface) => {
      surface.urls = surface.urls.filter(({ examples }) => !examples.includes(url));
    });
    expect(breaks).toEqual([`${url} is not served`]);
  });

  test.each([
    ["store_get request is gone", ({ inputs }) => delete inputs["store_get request"]],
    ["kustomizer store show is gone", ({ inputs }) => delete inputs["kustomizer store show"]],
    ["the client's Credential is gone", ({ inputs }) => delete inputs["the client's Credential"]],
    ["settings: SMTP_URL is gone", ({ inputs }) => delete inputs.settings.properties.SMTP_URL],
    ["settings: SMTP_URL is newly required", ({ inputs }) => inputs.settings.required.push("SMTP_URL")],
    ["options: PORT is gone", ({ inputs }) => delete inputs["the local stack's options"].properties.PORT],
    ["failure: request_id is gone", ({ outputs }) => delete outputs.failure.properties.request_id],
    ["p_caller is gone", ({ inputs }) => delete inputs["public.open_store"].anyOf[0].properties.p_caller],
    ["p_new is newly required", ({ inputs }) => inputs["public.open_store"].anyOf[0].required.push("p_new")],
  ])("breaks if %s", (problem, change) => {
    expect(breaksAfter(change)).toEqual(only(problem));
  });

  test("may gain anything, and have its URLs served by wider patterns", () => {
    const breaks = breaksAfter((surface) => {
      surface.facts.push("store_get accepts idToken");
      surface.inputs["store_new request"] = { type: "object", required: ["domain"] };
      surface.inputs.settings.properties.SUPPORT_URL = {};
      surface.urls = [{ pattern: "^/", examples: [] }];
    });
    expect(breaks).toEqual([]);
  });
});

function fieldBreaks(io: "input" | "output", old: z.ZodType, now: z.ZodType) {
  const surface = (field: z.ZodType) => ({ [`${io}s`]: { f: z.toJSONSchema(z.object({ field }), { io }) } });
  return surfaceBreaks(surface(old), surface(now));
}

test.each([
  ["a is gone", z.object({ a: text.optional() }), z.object({})],
  ["field is newly required", text.optional(), text],
  ["b is newly required", z.array(z.object({})), z.array(z.object({ b: text }))],
  ["no longer takes every string", text, z.int()],
  ["no longer takes every number", z.number(), z.int()],
  ["no longer takes every null", text.nullable(), text],
  ["no longer takes every string", text, z.enum(["a"])],
  ['no longer takes "b"', z.enum(["a", "b"]), z.enum(["a", "c"])],
  ["tighter maxLength", text.max(9), text.max(8)],
  ["tighter minLength", text, text.min(1)],
  ["tighter maximum", z.int().max(9).nullish(), z.int().max(8).nullish()],
  ["tighter maxItems", z.array(text), z.array(text).max(9)],
  ["tighter pattern", text, text.regex(/^a/)],
  ["tighter pattern", text.regex(/^[\w-]{1,64}$/), text.regex(/^\w{1,64}$/)],
  ["tighter additionalProperties", z.object({}), z.strictObject({})],
])("a request breaks: %s (%#)", (problem, old, now) => {
  expect(fieldBreaks("input", old, now)).toEqual(only(problem));
});

test.each([
  [z.object({ a: text }), z.object({ a: text.nullish(), b: text.optional(), c: z.int().default(1) })],
  [z.enum(["a"]), z.enum(["a", "b"])],
  [z.enum(["a"]), text.max(9)],
  [z.int().min(1).max(9), z.number().max(10)],
  [text.regex(/^\w{1,64}$/), text.regex(/^[\w.-]+$/)],
])("a request may accept more (%#)", (old, now) => {
  expect(fieldBreaks("input", old, now)).toEqual([]);
});

test.each([
  ["a is gone", z.array(z.object({ a: text })).nullable(), z.array(z.object({})).nullable()],
  ["may now be integer", text, z.int()],
  ["may now be number", z.int(), z.number()],
  ["may now be null", text, text.nullable()],
  ["may now be anything", z.array(text), z.array(z.unknown())],
  ["may now be boolean", z.record(text, text), z.record(text, z.boolean())],
  ["field is newly optional", text, text.optional()],
  ['is never "b"', z.enum(["a", "b"]), z.enum(["a", "c"])],
  ["no longer a date-time", z.iso.datetime(), text],
])("an answer breaks: %s (%#)", (problem, old, now) => {
  expect(fieldBreaks("output", old, now)).toEqual(only(problem));
});

test.each([
  [z.object({ a: text.nullish() }), z.object({ a: text, b: text })],
  [z.enum(["a"]), z.enum(["a", "b"])],
  [z.number(), z.int()],
])("an answer may say more (%#)", (old, now) => {
  expect(fieldBreaks("output", old, now)).toEqual([]);
});

describe("a command", () => {
  function surfaceOf({ usage = "go <a> [b]", flags = ["-f, --force", "--tier <tier>"], input = {} }) {
    const program = new Command("cli");
    const options = Object.fromEntries(flags.map((flag) => [flag, ""]));
    operatorCommand(program, { usage, options, input: z.object(input), description: "", run: null, show: null });
    return commandSurface(program);
  }

  test.each([
    ["cli go is gone", { usage: "run <a> [b]" }],
    ["argument 2 is gone", { usage: "go <a>" }],
    ["argument 2 is newly required", { usage: "go <a> <b>" }],
    ["--tier is gone", { flags: ["-f, --force"] }],
    ["-f is gone", { flags: ["--force", "--tier <tier>"] }],
    ["--tier no longer takes every string", { flags: ["-f, --force", "--tier"] }],
    ["--tier is newly required", { input: { tier: text } }],
    [undefined, { usage: "go [renamed] [b] [c]", flags: ["-f, --force", "--tier [tier]", "--new"] }],
  ])("changed, gives the break: %s", async (problem, changes) => {
    expect(surfaceBreaks(await surfaceOf({}), await surfaceOf(changes))).toEqual(only(problem));
  });
});

test("the client's exports and members are held, types too", () => {
  using folder = mkdtempDisposableSync(join(tmpdir(), "kustomizer-test-"));
  function surfaceOf(source: string) {
    writeFileSync(join(folder.path, "index.ts"), source);
    return clientSurface(join(folder.path, "index.ts"));
  }
  const released = surfaceOf(`
    export class Failure {}
    export type Name = string;
    export interface CallOptions { retries?: number }
    export interface Client { call(): void; url: string }`);
  const current = surfaceOf(`
    class Failure {}
    export type { Failure };
    export interface CallOptions { retries?: number; region: string; added?: string }
    export interface Client { url: number; added(): void }`);
  expect(surfaceBreaks(released, current)).toEqual([
    "no longer true: the client exports the value Failure",
    "the client's CallOptions: region is newly required",
    "the client's Name is gone",
    "the client's Client: call is gone",
    "the client's Client: url may now be number",
  ]);
});

test.each([
  ["2.sql has changed", { "2.sql": "edited" }],
  ["2.sql is gone", {}],
  ["1.sql is new, but sorts before", { "1.sql": "new", "2.sql": "hash" }],
  [undefined, { "2.sql": "hash", "3.sql": "new" }],
])("migrations give the break: %s", (problem, current) => {
  expect(migrationBreaks({ "2.sql": "hash" }, current)).toEqual(only(problem));
});
