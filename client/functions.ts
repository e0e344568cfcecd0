import type { Functions } from "./api.ts";

export type FunctionName = keyof Functions;
export type Body<Name extends FunctionName> = Functions[Name]["body"];
export type Answer<Name extends FunctionName> = Functions[Name]["answer"];

export function methodOf(name: FunctionName): "GET" | "POST" {
  return name === "health" ? "GET" : "POST";
}

/** A function that only reads says so in its name. Any other is taken to change something. */
export function onlyReads(name: FunctionName): boolean {
  return name === "health" || name === "kustomizer_auth" || /_(get|list)$/.test(name);
}
