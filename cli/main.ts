import { Command, CommanderError } from "commander";
import manifest from "../package.json" with { type: "json" };
import { registerCredits } from "./commands/credits.ts";
import { registerDeploy } from "./commands/deploy.ts";
import { registerDoctor } from "./commands/doctor.ts";
import { registerKeys } from "./commands/keys.ts";
import { registerLegacy } from "./commands/legacy.ts";
import { registerLicense } from "./commands/license.ts";
import { registerPartner } from "./commands/partner.ts";
import { registerRunbook } from "./commands/runbook.ts";
import { registerStart } from "./commands/start.ts";
import { registerStore } from "./commands/store.ts";
import { registerTokens } from "./commands/tokens.ts";
import { describeError, EXIT_USAGE } from "./errors.ts";
import { progress } from "./terminal.ts";

const program = new Command("kustomizer")
  .description("Run and operate Kustomizer Portal.")
  .version(manifest.version)
  .showHelpAfterError()
  .exitOverride();

registerStart(program);
registerDeploy(program);
registerDoctor(program);
registerRunbook(program);
registerStore(program);
registerLicense(program);
registerKeys(program);
registerTokens(program);
registerLegacy(program);
registerPartner(program);
registerCredits(program);

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its own message.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  } else {
    const { message, exitCode } = describeError(error);
    progress(message);
    process.exitCode = exitCode;
  }
}
