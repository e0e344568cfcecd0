import { randomInt } from "node:crypto";
import * as z from "zod";
import { ApiError } from "../api/api-error.ts";
import { settings } from "../platform/settings/settings.ts";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

/** A row of `internal.partner_secrets`. */
export const sealedSecret = z.object({ id: z.string(), sealed: z.string() });

export type SealedSecret = z.infer<typeof sealedSecret>;

export function newPartnerSecret(): string {
  return randomText(48);
}

export function newPartnerToken(): string {
  return `kpt_${randomText(40)}`;
}

export async function sealSecret(text: string): Promise<SealedSecret> {
  const id = crypto.randomUUID();
  return { id, sealed: await settings.keyRing.seal(text, id) };
}

export async function openSecret({ id, sealed }: SealedSecret): Promise<string> {
  const text = await settings.keyRing.open(sealed, id);
  if (text === undefined) throw new ApiError("SERVICE_UNAVAILABLE", { cause: `No key opens partner secret ${id}` });
  return text;
}

function randomText(length: number): string {
  return Array.from({ length }, () => ALPHABET[randomInt(ALPHABET.length)]).join("");
}
