// npm runs this before it packs the project, which includes an install from a git URL.
import { realpathSync } from "node:fs";
import { launch } from "./launch.js";

// It also runs it after an install inside a checkout, which has no use for the build.
const { npm_command: command = "", npm_config_local_prefix: project = "." } = process.env;
const isOwnInstall =
  !["pack", "publish", "run", "run-script"].includes(command) && realpathSync(project) === process.cwd();
if (!isOwnInstall) launch("scripts/package/portal.ts", []);
