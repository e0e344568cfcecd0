import { existsSync, readFileSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import type { Fixture } from "./fixture/make-fixture.ts";
import type { FunctionBundle } from "./function-bundle.ts";
import type { MigrationHashes } from "./migrations.ts";
import type { Surface } from "./surface/surface.ts";

export interface Release {
  /** v1, v2 and so on. */
  name: string;
  commit: string;
  migrations: MigrationHashes;
  surface: { code: Surface; database: Surface };
  fixture: Fixture;
  functions: FunctionBundle;
}

const SUMMARY = "release.json";
const COMPRESSED = ["surface", "fixture", "functions"] as const;

/** Oldest first. */
export function recordedReleases(): Release[] {
  const releases: Release[] = [];
  while (existsSync(folderOf(releases.length + 1))) releases.push(readRelease(releases.length + 1));
  return releases;
}

/** Returns the folder that it wrote. */
export async function saveNextRelease(release: Omit<Release, "name">): Promise<string> {
  const { commit, migrations } = release;
  const folder = folderOf(recordedReleases().length + 1);
  await mkdir(folder, { recursive: true });
  await writeFile(join(folder, SUMMARY), `${JSON.stringify({ commit, migrations }, null, 2)}\n`);
  for (const part of COMPRESSED) {
    await writeFile(join(folder, `${part}.json.gz`), gzipSync(JSON.stringify(release[part], null, 1), { level: 9 }));
  }
  return relative(PROJECT_ROOT, folder);
}

function readRelease(number: number): Release {
  const read = (file: string): Buffer => readFileSync(join(folderOf(number), file));
  const parts = COMPRESSED.map((part) => [part, JSON.parse(gunzipSync(read(`${part}.json.gz`)).toString())]);
  return { name: `v${number}`, ...JSON.parse(read(SUMMARY).toString()), ...Object.fromEntries(parts) };
}

function folderOf(number: number): string {
  return join(PROJECT_ROOT, "tests", "releases", `v${number}`);
}
