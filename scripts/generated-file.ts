import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { parseArgs } from "node:util";
import { PROJECT_ROOT } from "../local/project-paths.ts";

/** Writes a file of the project. If the script was given --check, fails instead when the file differs. */
export async function writeOrCheck(name: string, text: string, npmScript: string): Promise<void> {
  const file = join(PROJECT_ROOT, name);
  if (!parseArgs({ options: { check: { type: "boolean" } } }).values.check) {
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, text);
    console.log(`Wrote ${name}.`);
  } else if (text === (await readFile(file, "utf8").catch(() => ""))) {
    console.log(`${name} is current.`);
  } else {
    console.error(`${name} is out of date. Run \`npm run ${npmScript}\`.`);
    process.exitCode = 1;
  }
}
