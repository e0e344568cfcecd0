import manifest from "../../../package.json" with { type: "json" };
import type { Surface } from "./surface.ts";

/** The others serve only the project's own development. */
const USERS_SCRIPTS = ["start", "runbook", "build", "test", "soak", "bench"];

export function packageSurface(): Surface {
  const { name, bin, exports, scripts } = manifest;
  return {
    facts: [
      ...USERS_SCRIPTS.filter((script) => script in scripts).map((script) => `npm run ${script} exists`),
      ...Object.keys(bin).map((command) => `${name} installs the command ${command}`),
      ...Object.entries(exports).flatMap(([path, target]) =>
        (typeof target === "string" ? ["default"] : Object.keys(target)).map(
          (condition) => `${name} exports ${path} (${condition})`,
        ),
      ),
    ],
  };
}
