import { z } from "zod";
import { keyIdOf, parseKey } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import { SettingReader } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { KEY, LEGACY_KEYS, settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import type { Database } from "../target/database.ts";
import { table } from "../terminal.ts";
import { waitingLegacyTokens } from "./waiting-legacy-tokens.ts";

interface KeyUse {
  id: string;
  /** `missing` is a key that has sealed rows, and that no setting holds. */
  role: "current" | "legacy" | "missing";
  setting: string | null;
  rows: number;
  /** Tokens in the legacy tables that are not imported yet. */
  legacy_rows: number;
  some_legacy_shops: string[];
  retirable: boolean;
}

export interface KeyStatus {
  keys: KeyUse[];
  unreadable_legacy_rows: number;
}

export async function countByKey(database: Database): Promise<Map<string, number>> {
  const counts = await database.rows(
    z.object({ key_id: z.string(), count: z.int() }),
    "select key_id, count(*)::integer from internal.sealed_values where key_id is not null group by key_id",
  );
  return new Map(counts.map(({ key_id, count }) => [key_id, count]));
}

export async function keyStatus(database: Database): Promise<KeyStatus> {
  const { currentId, legacyIds } = settings.keyRing;
  const waiting = await waitingLegacyTokens(database);
  const counts = await countByKey(database);
  const keys = [...new Set([currentId, ...legacyIds, ...counts.keys()])].map((id): KeyUse => {
    const role = id === currentId ? "current" : legacyIds.includes(id) ? "legacy" : "missing";
    const rows = counts.get(id) ?? 0;
    const { count = 0, someShops = [] } = waiting.byKey.get(id) ?? {};
    const retirable = role === "legacy" && rows + count === 0;
    return {
      id,
      role,
      setting: settingThatHolds(id),
      rows,
      legacy_rows: count,
      some_legacy_shops: someShops,
      retirable,
    };
  });
  return { keys, unreadable_legacy_rows: waiting.unreadable };
}

export function showKeyStatus({ keys, unreadable_legacy_rows: unreadable }: KeyStatus): string {
  const rows = keys.map((key) => [key.id, key.setting, key.rows, key.legacy_rows, advice(key)]);
  const lines = [table([["Key", "Setting", "Rows", "Legacy rows", "State"], ...rows])];
  for (const { id, role, some_legacy_shops: shops } of keys) {
    if (role === "legacy" && shops.length > 0) lines.push(`Shops that still need ${id} include ${shops.join(", ")}.`);
  }
  if (unreadable > 0) lines.push(`Legacy rows that no configured key opens: ${unreadable}.`);
  return lines.join("\n");
}

function advice({ role, rows, retirable }: KeyUse): string {
  if (role === "current") return "current";
  if (role === "missing") return `missing: add it to ${LEGACY_KEYS[0]}, or its stores must reconnect`;
  if (retirable) return "can be retired";
  return `keep it: run \`kustomizer ${rows > 0 ? "keys rotate" : "legacy import"}\``;
}

function settingThatHolds(id: string): string | null {
  for (const name of [KEY, ...LEGACY_KEYS]) {
    const keys = new SettingReader(process.env).list(name).map(parseKey);
    const index = keys.findIndex((key) => key && keyIdOf(key) === id);
    if (index >= 0) return keys.length > 1 ? `${name} (${index + 1} of ${keys.length})` : name;
  }
  return null;
}
