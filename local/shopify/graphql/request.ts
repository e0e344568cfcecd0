import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  getOperationAST,
  getVariableValues,
  Kind,
  type OperationDefinitionNode,
  parse,
  validate,
} from "graphql";
import { z } from "zod";
import { parseJson } from "../metaobjects/field-types.ts";

const MAX_CACHED_DOCUMENTS = 200;

const graphqlParams = z.object({
  query: z.string(),
  variables: z.record(z.string(), z.unknown()).nullish(),
  operationName: z.string().nullish(),
});

/** The arguments of `execute`, and the operation that they pick. */
export interface Runnable {
  schema: GraphQLSchema;
  document: DocumentNode;
  operation: OperationDefinitionNode;
  operationName: string | undefined;
  variableValues: Record<string, unknown>;
}

export interface GraphqlRequest {
  /** The first root field, which names the request in the log and to faults. */
  name: string;
  /** Or the answer that refuses the request. */
  runnable: Runnable | Response;
}

export function refuse(status: number, errors: unknown): Response {
  return Response.json({ errors }, { status });
}

export function requestReader(schema: GraphQLSchema): (request: Request, body: string) => GraphqlRequest {
  const documents = new Map<string, DocumentNode | readonly GraphQLError[]>();
  const invalid = (status: number, errors: unknown): GraphqlRequest => ({
    name: "invalid",
    runnable: refuse(status, errors),
  });

  return (request, body) => {
    const params = readParams(request.headers.get("content-type") ?? "", body);
    if (!params) return invalid(400, { query: "Required parameter missing or invalid" });
    if (documents.size >= MAX_CACHED_DOCUMENTS) documents.clear();
    const document = documents.get(params.query) ?? compile(schema, params.query);
    documents.set(params.query, document);
    if (!("kind" in document)) return invalid(200, document);
    const operation = getOperationAST(document, params.operationName);
    if (!operation) return invalid(200, [{ message: "An operation name is required" }]);

    const { coerced, errors } = getVariableValues(schema, operation.variableDefinitions ?? [], params.variables ?? {});
    const rootField = operation.selectionSet.selections.find((selection) => selection.kind === Kind.FIELD);
    return {
      name: rootField?.name.value ?? "invalid",
      runnable: errors
        ? refuse(200, errors)
        : { schema, document, operation, operationName: operation.name?.value, variableValues: coerced },
    };
  };
}

function readParams(contentType: string, body: string): z.infer<typeof graphqlParams> | undefined {
  if (contentType.startsWith("application/graphql")) return { query: body };
  return contentType.startsWith("application/json") ? graphqlParams.safeParse(parseJson(body)).data : undefined;
}

function compile(schema: GraphQLSchema, query: string): DocumentNode | readonly GraphQLError[] {
  try {
    const document = parse(query);
    const errors = validate(schema, document);
    return errors.length > 0 ? errors : document;
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return [error];
  }
}
