import * as z from "zod";
import { metaobject } from "../api/content/entries.ts";

/** An entry as history keeps it: in JSON, as text. */
export const keptEntry = z
  .string()
  .transform((text): unknown => JSON.parse(text))
  .pipe(metaobject);
