import type { z } from "zod";

/** The ways in which a request proves who sent it. */
export type Credential =
  "user" | "serviceKey" | "idToken" | "apiKey" | "finalizeSecret" | "maintenanceSecret" | "webhookHmac";

/** A member in the portal, or in the admin of the shop that the call is about. */
export const MEMBER: readonly Credential[] = ["user", "idToken"];
export const EDITOR: readonly Credential[] = ["user", "serviceKey", "idToken", "apiKey"];

/** One function's line in the API reference. Its handler, the OpenAPI document and the client all read this. */
export interface Api<
  Name extends string = string,
  Body extends z.ZodType = z.ZodType,
  Answer extends z.ZodObject = z.ZodObject,
> {
  name: Name;
  summary: string;
  /** POST unless given. */
  method?: "GET";
  /** Any one of these. Empty for a public function. */
  credentials: readonly Credential[];
  body: Body;
  /** What a success holds beside `ok: true`. */
  answer: Answer;
}

export function defineApi<const Name extends string, Body extends z.ZodType, Answer extends z.ZodObject>(
  api: Api<Name, Body, Answer>,
): Api<Name, Body, Answer> {
  return api;
}
