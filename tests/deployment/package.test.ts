import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, readFile, rm, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { runProgram } from "../../local/processes/run-program.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";
import manifest from "../../package.json" with { type: "json" };
import { stack } from "../support/stack.ts";

const folder = await mkdtemp(join(tmpdir(), "kustomizer-test-"));
const installed = join(folder, "node_modules", manifest.name);
const bin = join(installed, manifest.bin.kustomizer);
const env = { PATH: process.env.PATH, HOME: process.env.HOME, XDG_CACHE_HOME: join(folder, "cache"), PORT: "0" };
const node = (...args: string[]) => runProgram(args.join(" "), [process.execPath, ...args], { cwd: folder, env });
let packed: string[];

// The real tarball, unpacked where npm puts it. Its dependencies, and no others, are linked in rather than downloaded.
beforeAll(async () => {
  const printed = await runProgram("npm pack", ["npm", "pack", "--json", "--pack-destination", folder], {
    cwd: PROJECT_ROOT,
    env,
  });
  const [{ filename, files }] = Object.values(JSON.parse(printed));
  packed = files.map(({ path }) => path);
  await mkdir(installed, { recursive: true });
  await runProgram("tar", ["tar", "-xzf", join(folder, filename), "-C", installed, "--strip-components=1"]);
  for (const name of Object.keys(manifest.dependencies)) {
    await mkdir(dirname(join(folder, "node_modules", name)), { recursive: true });
    await symlink(join(PROJECT_ROOT, "node_modules", name), join(folder, "node_modules", name));
  }
});
afterAll(() => rm(folder, { recursive: true }));

test("the package holds no tests, data or settings", () => {
  expect(packed.filter((path) => /(^|\/)(tests|\.data|\.temp|\.vercel)\/|\.env/.test(path))).toEqual([".env.example"]);
});

test("installed in an empty folder, it starts, serves the portal and passes the runbook", async () => {
  const child = spawn(process.execPath, [bin, "start"], { cwd: folder, env, stdio: ["ignore", "ignore", "inherit"] });
  const exited = once(child, "exit");
  onTestFinished(async () => void (child.kill() && (await exited)));
  const stackFile = join(folder, ".data/stack.json");
  await expect.poll(() => existsSync(stackFile) || child.exitCode !== null, { timeout: 100_000 }).toBe(true);

  const { url, publishable_key } = JSON.parse(await readFile(stackFile, "utf8"));
  expect(await (await fetch(`${url}/app/stores`)).text()).toContain(publishable_key);
  expect(JSON.parse(await node(bin, "runbook", "--json"))).toMatchObject({ ok: true });
});

test("the client imports, with its types", async () => {
  const source = `
    import { createClient, KustomizerError } from "${manifest.name}/client";
    const client = createClient({ url: "${stack.url}" });
    const version: string = (await client.call("health", {})).version;
    // @ts-expect-error: a domain is text.
    const refused = await client.call("store_get", { domain: 1 }).catch((error: unknown) => error);
    console.log(version, refused instanceof KustomizerError && refused.reason);`;
  await writeFile(join(folder, "editor.mts"), source);
  await node(join(PROJECT_ROOT, "node_modules/typescript/bin/tsc"), "editor.mts", "--strict", "--module", "nodenext");
  expect(await node("editor.mjs")).toBe(`${manifest.version} AUTHENTICATION_REQUIRED\n`);
});

test("the client can be required, with its types", async () => {
  const source = `import { createClient } from "${manifest.name}/client"; console.log(createClient.name);`;
  await writeFile(join(folder, "server.ts"), source);
  await node(join(PROJECT_ROOT, "node_modules/typescript/bin/tsc"), "server.ts", "--strict", "--module", "commonjs");
  expect(await node("--no-experimental-require-module", "server.js")).toBe("createClient\n");
});
