import { createClient, type SupabaseClient } from "@supabase/supabase-js";
import type { StackInfo } from "../data-directory/find-stack.ts";
import type { Mail } from "../mailbox/mailbox.ts";

export interface Account {
  id: string;
  email: string;
  password: string;
  /** An access token. */
  token: string;
}

/** A client as a visitor's browser would hold it, with nobody signed in. */
export function publicClient(stack: StackInfo): SupabaseClient {
  return createClient(stack.url, stack.publishable_key, { auth: { persistSession: false, autoRefreshToken: false } });
}

/** Newest first. */
export async function readMailbox(stack: StackInfo, to: string): Promise<Mail[]> {
  const response = await fetch(`${stack.url}/mailbox/messages?${new URLSearchParams({ to })}`);
  return ((await response.json()) as { messages: Mail[] }).messages;
}

/** The token in one of Auth's mailed links. */
export function tokenHashIn(link: string): string | null {
  return new URLSearchParams(new URL(link).hash.slice(1)).get("token_hash");
}

/** Signs up as a person would, and uses the link in the confirmation mail. */
export async function createAccount(stack: StackInfo, email: string, password: string): Promise<Account> {
  const { auth } = publicClient(stack);
  const { data, error } = await auth.signUp({ email, password });
  if (!data.user) throw new Error(`Signing up ${email} failed: ${error?.message}`);
  const links = (await readMailbox(stack, email)).flatMap((mail) => mail.links);
  const tokenHash = links.map(tokenHashIn).find(Boolean);
  if (!tokenHash) throw new Error(`${email} was sent no confirmation link. Does the account exist already?`);
  const { session } = (await auth.verifyOtp({ token_hash: tokenHash, type: "signup" })).data;
  if (!session) throw new Error(`Confirming ${email} failed. Does the account exist already?`);
  return { id: data.user.id, email, password, token: session.access_token };
}
