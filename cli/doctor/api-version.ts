import { type Finding, warning } from "./finding.ts";

const SERVED_MONTHS = 12;
const NOTICE_MONTHS = 3;

/** A version comes out on the first of the month that it is named for. */
export function checkApiVersion(version: string, today: Date): Finding[] {
  const monthsOn = (months: number): Date => {
    const date = new Date(`${version}-01`);
    date.setUTCMonth(date.getUTCMonth() + months);
    return date;
  };
  if (today < monthsOn(SERVED_MONTHS - NOTICE_MONTHS)) return [];
  const retirement = monthsOn(SERVED_MONTHS);
  const day = retirement.toISOString().slice(0, 10);
  return [
    warning(
      today < retirement
        ? `Shopify may retire the Admin API version ${version} from ${day}, and then answers with another.`
        : `The Admin API version ${version} was promised only until ${day}. Shopify may be answering with another.`,
      "Put a newer one in SHOPIFY_API_VERSION and shopify.app.toml, and try it with `kustomizer runbook`.",
    ),
  ];
}
