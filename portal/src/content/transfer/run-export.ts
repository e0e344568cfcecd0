import { typeKey } from "../../../../supabase/functions/_shared/api/content/entry-key.ts";
import { writeFiles } from "./file/write-files.ts";
import type { Job } from "./job.ts";
import { readEntries } from "./read-entries.ts";

export interface Export {
  count: number;
  files: File[];
}

export async function runExport(job: Job): Promise<Export> {
  const { type } = job.definition;
  const entries = [...(await readEntries(job)).values()];
  const parts = writeFiles(type, entries);
  const [shop] = job.domain.split(".");
  const name = [shop, typeKey(type).replace("$app:", ""), new Date().toISOString().slice(0, 10)].join("-");
  const files = parts.map((part, index) => {
    const number = parts.length > 1 ? `-${index + 1}-of-${parts.length}` : "";
    return new File([part], `${name}${number}.json`, { type: part.type });
  });
  return { count: entries.length, files };
}
