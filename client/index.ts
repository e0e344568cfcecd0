export { type CallOptions, type ClientOptions, createClient, type KustomizerClient } from "./client.ts";
export type { Credential, Token } from "./credential.ts";
export { type ErrorReason, type FieldProblem, KustomizerError } from "./error.ts";
export type { Answer, Body, FunctionName } from "./functions.ts";
