import { mkdtempDisposable, readFile, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { currentBundles } from "../../local/functions/bundles.ts";
import { declaredFunctions } from "../../local/functions/declared-functions.ts";
import { DENO } from "../../local/functions/deno.ts";
import { runProgram } from "../../local/processes/run-program.ts";

/** Well inside the hosted 5 MB, even with the 2 MB of nodemailer that Supabase adds to those which send mail. */
const MAX_BYTES = 1_000_000;

const bundles = await Promise.all(
  (await currentBundles()).map(async (each) => ({ ...each, code: await readFile(new URL(each.entrypoint), "utf8") })),
);

test("each function is one small file, which imports only Node's modules and, for mail, a pinned nodemailer", () => {
  const declared = ({ name, verifyJwt }) => ({ name, verifyJwt });
  expect(bundles.map(declared)).toEqual(declaredFunctions().map(declared));
  expect(bundles.filter(({ code }) => code.length > MAX_BYTES).map(({ name }) => name)).toEqual([]);

  const imported = bundles.flatMap(({ code }) => [
    ...code.matchAll(/(?:^import .* from |\bimport\(|\b_*require\()"(.+?)"/gm),
  ]);
  expect([...new Set(imported.map(([, name]) => name))].filter((name) => !name.startsWith("node:"))).toEqual([
    expect.stringMatching(/^npm:nodemailer@[\d.]+$/),
  ]);
});

test('none holds all of zod, as `import { z } from "zod"` would make it', () => {
  const locales = bundles.flatMap(({ code }) => [...code.matchAll(/^\/\/ .*zod\/v4\/locales\/(?!index)(.+)\.js$/gm)]);
  expect([...new Set(locales.map(([, name]) => name))]).toEqual(["en"]);
});

test("a stack trace from a bundle names the function, the source file and its line", async () => {
  await using folder = await mkdtempDisposable(join(tmpdir(), "kustomizer-test-"));
  await writeFile(join(folder.path, "index.js"), bundles.find(({ name }) => name === "health").code);
  await writeFile(
    join(folder.path, "fail.js"),
    `import handler from "./index.js";
     crypto.randomUUID = () => { throw new Error("Broken"); };
     await handler.fetch(new Request("http://127.0.0.1/health")).catch((error) => console.log(error.stack));`,
  );
  const env = { DENO_NO_UPDATE_CHECK: "1", NO_COLOR: "1", DENO_DIR: join(folder.path, "cache") };
  const trace = await runProgram("Deno", [DENO, "run", "--allow-env", "fail.js"], { cwd: folder.path, env });

  const [, line] = /at respond \(.*_shared\/platform\/http\/respond\.ts:(\d+):/.exec(trace) ?? [];
  const source = await readFile(
    new URL("../../supabase/functions/_shared/platform/http/respond.ts", import.meta.url),
    "utf8",
  );
  expect(source.split("\n")[Number(line) - 1], trace).toContain("crypto.randomUUID()");
});
