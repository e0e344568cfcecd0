import type { Command } from "commander";
import { z } from "zod";
import { generateKey, keyIdOf } from "../../supabase/functions/_shared/platform/crypto/key-ring.ts";
import { DRY_RUN, ignoreDryRun } from "../dry-run.ts";
import { operatorCommand } from "../operator-command.ts";
import { progress } from "../terminal.ts";
import { keyStatus, showKeyStatus } from "./key-status.ts";
import { rotateKeys, showRotation } from "./rotate-keys.ts";

export function registerKeys(program: Command): void {
  const keys = program.command("keys").description("make, inspect and rotate the keys that encrypt tokens");

  ignoreDryRun(keys.command("generate"))
    .description("print a new key, and change nothing")
    .option("--json", "print the result as JSON")
    .action(({ json }: { json?: boolean }) => {
      const key = generateKey();
      const id = keyIdOf(new Uint8Array(Buffer.from(key, "base64")));
      console.log(json ? JSON.stringify({ ok: true, key, id }, null, 2) : key);
      progress(`Its id is ${id}. It is saved nowhere. docs/credentials.md says how to bring it into use.`);
    });

  ignoreDryRun(
    operatorCommand(keys, {
      usage: "status",
      description: "count the rows under each key, and say which keys can be retired",
      input: z.object({}),
      run: ({ database }) => keyStatus(database),
      show: showKeyStatus,
      failed: (status) => status.keys.some(({ role }) => role === "missing"),
    }),
  );

  operatorCommand(keys, {
    usage: "rotate",
    description: "re-encrypt every row under the current key, which the functions must have already",
    ...DRY_RUN,
    run: ({ input, database }) => rotateKeys(database, input.dryRun),
    show: showRotation,
    failed: (rotation) => rotation.under_missing_keys > 0 || (!rotation.dry_run && rotation.remaining > 0),
  });
}
