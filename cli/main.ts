import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { registerStart } from "./commands/start.ts";

const program = new Command("kustomizer")
  .description("Run and operate Kustomizer Portal.")
  .version(manifest.version)
  .showHelpAfterError();

registerStart(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
