// Writes the API reference. With --check, fails if the file differs from the catalog.
import { writeOrCheck } from "../generated-file.ts";
import { openApiDocument } from "./document.ts";

await writeOrCheck("docs/openapi.json", `${JSON.stringify(openApiDocument(), null, 2)}\n`, "openapi");
