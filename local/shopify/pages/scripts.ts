import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import type { AppRegistration } from "../state/model.ts";

const built = new Map<string, Promise<string>>();

/** One of the entry points in `browser/`, as a classic script. */
export function browserScript(name: "admin" | "app-bridge", { clientId }: AppRegistration): Promise<string> {
  const key = `${name} ${clientId}`;
  const script =
    built.get(key) ??
    build({
      entryPoints: [fileURLToPath(new URL(`browser/${name}.ts`, import.meta.url))],
      define: { CLIENT_ID: JSON.stringify(clientId) },
      bundle: true,
      write: false,
    }).then(({ outputFiles }) => outputFiles.map(({ text }) => text).join(""));
  built.set(key, script);
  return script;
}
