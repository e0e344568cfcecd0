import { clientSurface } from "./client.ts";
import { commandSurface } from "./commands.ts";
import { functionSurface } from "./functions.ts";
import { packageSurface } from "./package.ts";
import { portalSurface } from "./portal.ts";
import { settingsSurface } from "./settings.ts";
import { combine, type Surface } from "./surface.ts";

/** All that can be read from the checkout with no stack. */
export async function codeSurface(): Promise<Surface> {
  return combine([
    functionSurface(),
    await portalSurface(),
    settingsSurface(),
    await commandSurface(),
    packageSurface(),
    clientSurface(),
  ]);
}
