// Records the checkout as the next release. docs/releases.md says what the record is held against.

import { withThrowawayDatabase } from "../../local/database/throwaway-database.ts";
import { runProgram } from "../../local/processes/run-program.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import { makeFixture } from "./fixture/make-fixture.ts";
import { bundleFunctions } from "./function-bundle.ts";
import { migrationHashes } from "./migrations.ts";
import { saveNextRelease } from "./records.ts";
import { codeSurface } from "./surface/code.ts";
import { databaseSurface } from "./surface/database.ts";

const commit = await git("rev-parse", "HEAD");
const uncommitted = await git("status", "--short");

const folder = await saveNextRelease({
  commit,
  migrations: migrationHashes(),
  surface: { code: await codeSurface(), database: await withThrowawayDatabase(databaseSurface) },
  fixture: await makeFixture(),
  functions: await bundleFunctions(),
});
console.log(`\nRecorded ${commit} in ${folder}. Run \`npm test\`, and commit the folder.`);
if (uncommitted) console.warn(`\nThe record includes these changes, which that commit does not have:\n${uncommitted}`);

async function git(...args: string[]): Promise<string> {
  return (await runProgram(`\`git ${args[0]}\``, ["git", ...args], { cwd: PROJECT_ROOT })).trimEnd();
}
