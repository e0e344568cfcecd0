import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { openApiDocument } from "../../scripts/openapi/document.ts";
import { REASONS } from "../../supabase/functions/_shared/api/reasons.ts";

const { paths, components } = openApiDocument({ closed: true });
const ajv = addFormats(new Ajv2020({ strict: false, validateSchema: false }));

/** Throws if a function's answer is not what the OpenAPI document says. A field that it does not name counts too. */
export function holdAgainstDocument(name: string, status: number, body: { reason?: string }) {
  const [operation] = Object.values(paths[`/${name}`] ?? {});
  if (!operation) throw new Error(`${name} answered, but is not in api/catalog.ts.`);
  const response = status === 200 ? operation.responses[200] : components.responses.Failure;
  const isValid = ajv.compile(response.content["application/json"].schema);
  if (!isValid(body)) {
    throw new Error(`${name}'s ${status} answer breaks the OpenAPI document: ${JSON.stringify(isValid.errors.at(-1))}`);
  }
  if (status !== 200 && REASONS[body.reason][0] !== status) throw new Error(`${body.reason} came with ${status}.`);
}
