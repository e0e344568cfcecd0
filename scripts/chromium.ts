import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const PROGRAMS = ["chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const DEBIAN_PACKAGES = ["chromium-headless-shell", "fonts-liberation"];

export function chromiumOnPath(): string | undefined {
  const directories = (process.env.PATH ?? "").split(delimiter);
  return PROGRAMS.flatMap((name) => directories.map((directory) => join(directory, name))).find(existsSync);
}

/** Installs Debian's build on a Linux machine that has none. If that fails, the browser tests say what they need. */
export function installMissingChromium(): void {
  if (process.platform !== "linux" || chromiumOnPath()) return;
  const asRoot = process.getuid?.() === 0 ? [] : ["sudo"];
  for (const args of [["update"], ["install", "--yes", "--no-install-recommends", ...DEBIAN_PACKAGES]]) {
    spawnSync("env", [...asRoot, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args], {
      stdio: "inherit",
    });
  }
}
