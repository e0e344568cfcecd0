import { existsSync, readFileSync } from "node:fs";
import { mkdir, mkdtemp, rename, rm, writeFile } from "node:fs/promises";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { runProgram } from "../../local/processes/run-program.ts";
import { PROJECT_ROOT } from "../../local/project-paths.ts";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const PACKAGE = join(PROJECT_ROOT, "node_modules", "@sparticuz", "chromium");
const CACHE = join(PROJECT_ROOT, "node_modules", ".cache", "kustomizer-chromium");
const ARCHIVES = ["chromium.br", "swiftshader.tar.br", "al2023.tar.br", "fonts.tar.br"];
const FONTS_CONFIG =
  '<fontconfig><dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir></fontconfig>';

/** Uses a Chromium on the PATH, or else the one in @sparticuz/chromium, with its own libraries and fonts. */
export async function launchChromium() {
  const installed = (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((directory) => NAMES.map((name) => join(directory, name)))
    .find((path) => existsSync(path));
  if (installed) return chromium.launch({ executablePath: installed });
  if (process.platform !== "linux" || process.arch !== "x64") return chromium.launch({ channel: "chrome" });

  const directory = await unpack();
  return chromium.launch({
    executablePath: join(directory, "chromium"),
    env: { ...process.env, LD_LIBRARY_PATH: join(directory, "al2023", "lib"), FONTCONFIG_PATH: directory },
  });
}

/** The package unpacks straight into TMPDIR, where another test file could start the half-written program. */
async function unpack() {
  const directory = join(CACHE, JSON.parse(readFileSync(join(PACKAGE, "package.json"), "utf8")).version);
  if (existsSync(directory)) return directory;
  await mkdir(CACHE, { recursive: true });
  const draft = await mkdtemp(join(CACHE, "draft-"));
  const script = `import { inflate } from "@sparticuz/chromium"; await Promise.all(process.argv.slice(1).map(inflate));`;
  try {
    await runProgram(
      "Unpacking Chromium",
      [
        process.execPath,
        "--input-type=module",
        "--eval",
        script,
        ...ARCHIVES.map((name) => join(PACKAGE, "bin", name)),
      ],
      { cwd: PROJECT_ROOT, env: { ...process.env, TMPDIR: draft } },
    );
    await writeFile(join(draft, "fonts.conf"), FONTS_CONFIG);
    await rename(draft, directory);
  } catch (error) {
    await rm(draft, { recursive: true, force: true });
    if (!existsSync(directory)) throw error;
  }
  return directory;
}
