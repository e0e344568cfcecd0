import type { Version } from "../../../../supabase/functions/_shared/api/content/history.ts";
import { api } from "../../backend/api.ts";

export interface VersionChange {
  version: Version;
  /** Null if it is the oldest that is kept. */
  previous: Version | null;
}

export async function readChange(domain: string, id: number, signal: AbortSignal): Promise<VersionChange> {
  const read = async (id: number): Promise<Version> =>
    (await api.call("kustomizer_history_get", { domain, id }, { signal })).version;
  const version = await read(id);
  return { version, previous: version.previous_id === null ? null : await read(version.previous_id) };
}
