// Type-checks every function under the Deno version that Supabase hosts.
import { spawnSync } from "node:child_process";
import { declaredFunctions } from "../local/functions/declared-functions.ts";
import { DENO, DENO_RESOLUTION_FLAGS } from "../local/functions/deno.ts";

const entrypoints = declaredFunctions().map(({ entrypoint }) => entrypoint);
const { status } = spawnSync(DENO, ["check", ...DENO_RESOLUTION_FLAGS, ...entrypoints], {
  env: { ...process.env, DENO_NO_UPDATE_CHECK: "1" },
  stdio: "inherit",
});
process.exitCode = status ?? 1;
