// Numbers as people type them: with a point or a comma before the fraction, and with marks between the thousands.

/** The sign, the whole part with the mark between its groups, and the fraction with its mark. Lakhs come in twos. */
const GROUPED = /^([-+]?)([1-9]\d{0,2}([., '’])(?:\d{2,3}\3)*\d{3})(?:(?!\3)[.,](\d*))?$/;
const UNGROUPED = /^([-+]?)(?=[.,]?\d)(\d*)()(?:[.,](\d*))?$/;
/** Either a little over one, or over a thousand. */
const TWO_WAYS = /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/;

/** As Shopify spells it. What is no number is left as it is, for Shopify to refuse. */
export function plainNumber(type: "number_integer" | "number_decimal", text: string): string {
  const tidy = tidied(text);
  const isFraction = type === "number_decimal" && TWO_WAYS.test(tidy);
  const parts = (isFraction ? null : GROUPED.exec(tidy)) ?? UNGROUPED.exec(tidy);
  if (!parts) return tidy && text;
  const [, sign, whole = "", , fraction] = parts;
  return `${sign === "-" ? "-" : ""}${whole.replace(/\D/g, "") || "0"}${fraction ? `.${fraction}` : ""}`;
}

/** Why a decimal cannot be taken. The form shows fractions with a point, so that is in doubt only where it marks thousands. */
export function decimalProblem(text: string, locale?: string): string | undefined {
  const tidy = tidied(text);
  const mark = TWO_WAYS.exec(tidy)?.[1];
  const groupsWithPoints = (1e6).toLocaleString(locale).includes(".");
  if (!mark || (mark === "." && !groupsWithPoints)) return undefined;
  const fraction = String(Number(tidy.replace(",", ".")));
  const clearly = groupsWithPoints && TWO_WAYS.test(fraction) ? `${fraction}0` : fraction;
  return `${tidy} can be read in two ways. Write ${tidy.replace(mark, "")} or ${clearly}.`;
}

/** Wide digits, narrow spaces and a true minus sign become the plain ones. */
function tidied(text: string): string {
  return text
    .replace(/[\u00a0\u2009\u202f\uff0b-\uff19]/g, (character) => character.normalize("NFKC"))
    .replace("−", "-")
    .trim();
}
