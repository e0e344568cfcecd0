import { INSTALL_ERRORS } from "../../../supabase/functions/_shared/api/installs/install-errors.ts";
import { REASONS } from "../../../supabase/functions/_shared/api/reasons.ts";
import { openApiDocument } from "../../openapi/document.ts";
import { combine, type Schema, type Surface } from "./surface.ts";

type Json = { content: { "application/json": { schema: Schema } } };

interface Operation {
  operationId: string;
  security: object[];
  requestBody?: Json;
  responses: { 200: Json };
}

interface OpenApi {
  paths: Record<string, Record<string, Operation>>;
  components: {
    securitySchemes: Record<string, { name?: string; scheme?: string }>;
    headers: object;
    responses: { Failure: Json };
  };
}

export function answerOf(functionName: string): string {
  return `${functionName} answer`;
}

export function functionSurface(): Surface {
  const { paths, components } = openApiDocument() as OpenApi;
  const shared: Surface = {
    facts: [
      ...Object.entries(REASONS).map(([reason, [status]]) => `reason ${reason} has status ${status}`),
      ...INSTALL_ERRORS.map((reason) => `an install can fail with ${reason}`),
      ...Object.entries(components.securitySchemes).map(([kind, by]) => `${kind} is sent as ${by.name ?? by.scheme}`),
      ...Object.keys(components.headers).map((header) => `answers have the header ${header}`),
    ],
    outputs: { failure: schemaOf(components.responses.Failure) },
  };
  return combine([shared, ...Object.values(paths).flatMap((path) => Object.entries(path).map(operationSurface))]);
}

function operationSurface([method, operation]: [string, Operation]): Surface {
  const { operationId: name, security, requestBody, responses } = operation;
  const credentials = security.length > 0 ? security.flatMap(Object.keys) : ["anyone"];
  return {
    facts: [`${name} takes ${method.toUpperCase()}`, ...credentials.map((kind) => `${name} accepts ${kind}`)],
    inputs: requestBody && { [`${name} request`]: schemaOf(requestBody) },
    outputs: { [answerOf(name)]: schemaOf(responses[200]) },
  };
}

function schemaOf({ content }: Json): Schema {
  return content["application/json"].schema;
}
