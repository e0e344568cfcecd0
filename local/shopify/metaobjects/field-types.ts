import { z } from "zod";
import { storedUnit } from "../../../supabase/functions/_shared/api/content/measurements.ts";
import { inCommonUnit, MEASUREMENTS, type Units } from "./measurements.ts";

export interface FieldType {
  /** Takes a value's text, and gives the text that Shopify stores. */
  stored: z.ZodType<string, string>;
  /** How the refusal ends, where Shopify has words of its own. */
  otherwise?: string;
  /** The stored text is JSON already, so a list does not quote it. */
  isJson?: true;
  /** What `min` and `max` compare. Without it, they limit the length. */
  magnitude?(text: string): number;
  /** The value is the id of something that the shop must have. */
  isReference?: true;
}

const text = z.string();
const url = text.regex(/^(https?|mailto|sms|tel):/).refine((value) => URL.canParse(value));
const decimal = text.regex(/^-?\d{1,13}(\.\d{1,9})?$/);
const jsonDecimal = z.union([text, z.number().transform(String)]).pipe(decimal);
const pointed = jsonDecimal.transform((value) => (value.includes(".") ? value : `${value}.0`));

export function parseJson(value: string): unknown {
  try {
    return JSON.parse(value);
  } catch {
    return undefined;
  }
}

/** Rewritten with the keys of `shape`, in its order. */
function object(shape: z.ZodType): FieldType {
  const parsed = text.transform(parseJson).pipe(shape);
  return { stored: parsed.transform((value) => JSON.stringify(value)), isJson: true };
}

function measurement(units: Units): FieldType {
  const unit = text.transform(storedUnit).pipe(z.enum(Object.keys(units)));
  const measured = text.transform(parseJson).pipe(z.object({ value: pointed, unit }));
  return {
    stored: measured.transform(({ value, unit }) => `{"value":${value},"unit":"${unit}"}`),
    isJson: true,
    magnitude: (given) => measured.transform(({ value, unit }) => inCommonUnit(+value, units[unit] ?? 0)).parse(given),
  };
}

const MEASURED = Object.fromEntries(
  Object.entries(MEASUREMENTS).map(([name, units]) => [name, measurement(units)]),
) as Record<keyof typeof MEASUREMENTS, FieldType>;

function reference(resources: string): FieldType {
  return { stored: text.regex(new RegExp(`^gid://shopify/(${resources})/\\d+$`)), isReference: true };
}

function withOffset(time: string): string {
  return time.replace(/\.\d+/, "").replace(/(T[\d:]+)Z?$/, "$1+00:00");
}

const LISTABLE = {
  single_line_text_field: { stored: text.regex(/^[^\r\n]*$/), otherwise: "must be a single line text string" },
  number_integer: {
    stored: text
      .regex(/^-?\d+$/)
      .transform(Number)
      .pipe(z.int())
      .transform(String),
    otherwise: "must be an integer",
    isJson: true,
    magnitude: Number,
  },
  number_decimal: { stored: decimal, otherwise: "must be a decimal", magnitude: Number },
  color: { stored: text.regex(/^#[0-9a-f]{6}$/i), otherwise: "must be a hex color code" },
  url: { stored: url },
  date: { stored: z.iso.date(), magnitude: Date.parse },
  date_time: {
    stored: z.iso.datetime({ local: true, offset: true }).transform(withOffset),
    magnitude: (value) => Date.parse(withOffset(value)),
  },
  rating: object(
    z
      .object({ scale_min: pointed, scale_max: pointed, value: pointed })
      .refine(({ scale_min, scale_max, value }) => +scale_min <= +value && +value <= +scale_max),
  ),
  link: object(z.object({ text, url })),
  ...MEASURED,
  product_reference: reference("Product"),
  variant_reference: reference("ProductVariant"),
  collection_reference: reference("Collection"),
  page_reference: reference("Page"),
  file_reference: reference("MediaImage|GenericFile|Video"),
  metaobject_reference: reference("Metaobject"),
} satisfies Record<string, FieldType>;

const SINGLE = {
  ...LISTABLE,
  multi_line_text_field: { stored: text },
  boolean: { stored: text.regex(/^(true|false)$/), otherwise: "must be true or false" },
  json: { stored: text.refine((value) => parseJson(value) !== undefined), otherwise: "is invalid JSON" },
  rich_text_field: object(z.object({ type: z.literal("root"), children: z.array(z.looseObject({ type: text })) })),
  // Shopify takes only the shop's own currency, and every shop here sells in dollars.
  money: object(z.object({ amount: jsonDecimal, currency_code: z.literal("USD") })),
} satisfies Record<string, FieldType>;

export type FieldTypeName = keyof typeof SINGLE | `list.${keyof typeof LISTABLE}`;

export const fieldTypeName = z.enum([
  ...Object.keys(SINGLE),
  ...Object.keys(LISTABLE).map((name) => `list.${name}`),
] as FieldTypeName[]);

/** For a list, the type of its items. */
export function itemType(name: FieldTypeName): FieldType {
  return SINGLE[name.replace(/^list\./, "") as keyof typeof SINGLE];
}
