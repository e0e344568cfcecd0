import { chromium } from "playwright-core";
import { chromiumOnPath } from "../../scripts/chromium.ts";

export function launchChromium() {
  const executablePath = chromiumOnPath();
  if (executablePath) return chromium.launch({ executablePath });
  if (process.platform !== "linux") return chromium.launch({ channel: "chrome" });
  throw new Error("Browser tests need Chromium or Chrome on the PATH. On Debian, .ci/run installs it.");
}
