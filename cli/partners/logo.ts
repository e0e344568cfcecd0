import { readFile, stat } from "node:fs/promises";
import { UsageError } from "../errors.ts";

const MAX_KIB = 64;
const PNG_SIGNATURE = Buffer.from("89504e470d0a1a0a", "hex");

/** As a data: URL. The portal shows it in an `<img>`, where an SVG can neither run scripts nor load anything. */
export async function readLogo(path: string): Promise<string> {
  const file = await stat(path).catch(() => undefined);
  if (!file?.isFile()) throw new UsageError(`--logo takes a PNG or SVG file, and there is no file ${path}.`);
  if (file.size > MAX_KIB * 1024) throw new UsageError(`${path} is larger than ${MAX_KIB} KiB. Use a smaller logo.`);

  const bytes = await readFile(path);
  const isPng = bytes.subarray(0, PNG_SIGNATURE.length).equals(PNG_SIGNATURE);
  if (!isPng && !/<svg[\s>]/.test(bytes.toString())) throw new UsageError(`${path} is neither a PNG nor an SVG.`);
  return `data:image/${isPng ? "png" : "svg+xml"};base64,${bytes.toString("base64")}`;
}
