import { Command } from "commander";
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

export function buildProgram(): Command {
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
  return program;
}
