import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { registerLicense } from "./accounts/license-command.ts";
import { registerKeys } from "./credentials/keys-command.ts";
import { registerTokens } from "./credentials/tokens-command.ts";
import { registerCredits } from "./credits/credits-command.ts";
import { registerDeploy } from "./deploy/deploy-command.ts";
import { registerDoctor } from "./doctor/doctor-command.ts";
import { registerLegacy } from "./legacy/legacy-command.ts";
import { registerPartner } from "./partners/partner-command.ts";
import { registerRunbook } from "./runbook/runbook-command.ts";
import { registerStart } from "./start-command.ts";
import { registerStore } from "./stores/store-command.ts";
import { registerOrganization } from "./teams/organization-command.ts";

export function buildProgram(): Command {
  const program = new Command("kustomizer")
    .description("Run and operate Kustomizer Portal.")
    .version(manifest.version)
    .showHelpAfterError()
    // The value of a mistyped flag may hold a password.
    .configureOutput({ outputError: (text, write) => write(text.replace(/(unknown option '[^'=]*)=.*'/s, "$1'")) })
    .exitOverride();

  registerStart(program);
  registerDeploy(program);
  registerDoctor(program);
  registerRunbook(program);
  registerStore(program);
  registerOrganization(program);
  registerLicense(program);
  registerKeys(program);
  registerTokens(program);
  registerLegacy(program);
  registerPartner(program);
  registerCredits(program);
  return program;
}
