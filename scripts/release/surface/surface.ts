/** The part of JSON Schema that is compared. */
export interface Schema {
  type?: string | string[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  enum?: unknown[];
  const?: unknown;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  pattern?: string;
  format?: string;
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  minLength?: number;
  maxLength?: number;
  minItems?: number;
  maxItems?: number;
}

/** What programs can rely on. Records hold its wording, so rewording a fact or a name counts as a break. */
export interface Surface {
  /** Sentences that must stay true. */
  facts?: string[];
  /** What programs give us: bodies, settings, flags, arguments. Each may only come to accept more. */
  inputs?: Record<string, Schema>;
  /** What programs get from us. Each may only gain fields and values. */
  outputs?: Record<string, Schema>;
  /** Each example must go on matching some pattern. */
  urls?: { pattern: string; examples: string[] }[];
}

export function combine(parts: Surface[]): Required<Surface> {
  return {
    facts: parts.flatMap(({ facts = [] }) => facts),
    inputs: Object.assign({}, ...parts.map(({ inputs }) => inputs)),
    outputs: Object.assign({}, ...parts.map(({ outputs }) => outputs)),
    urls: parts.flatMap(({ urls = [] }) => urls),
  };
}

export interface Field {
  name: string;
  isRequired?: boolean;
  schema?: Schema;
}

export function objectOf(fields: Field[]): Schema {
  return {
    type: "object",
    properties: Object.fromEntries(fields.map(({ name, schema = {} }) => [name, schema])),
    required: fields.filter(({ isRequired }) => isRequired).map(({ name }) => name),
  };
}
