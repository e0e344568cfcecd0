import type { z } from "zod";
import type * as catalog from "../supabase/functions/_shared/api/catalog.ts";

type Functions = { [Api in (typeof catalog)[keyof typeof catalog] as Api["name"]]: Api };

export type FunctionName = keyof Functions;
export type Body<Name extends FunctionName> = z.input<Functions[Name]["body"]>;
export type Answer<Name extends FunctionName> = z.output<Functions[Name]["answer"]>;

export function methodOf(name: FunctionName): "GET" | "POST" {
  return name === "health" ? "GET" : "POST";
}

/** A function that only reads says so in its name. Any other is taken to change something. */
export function onlyReads(name: FunctionName): boolean {
  return name === "health" || name === "kustomizer_auth" || /_(get|list)$/.test(name);
}
