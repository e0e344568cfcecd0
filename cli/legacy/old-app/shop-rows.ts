import { normalizeShopDomain } from "../../../supabase/functions/_shared/api/domain-name.ts";
import { normalizeEmail } from "../../../supabase/functions/_shared/api/email-address.ts";
import { memberStatus, role } from "../../../supabase/functions/_shared/api/fields.ts";
import type { OldRow, OldTables } from "./read-tables.ts";
import { quoted, type RowProblem, rowProblem } from "./row-problem.ts";
import { asBase64, asKey, asList, asTime } from "./values.ts";

/** Below zero, as `internal.replace_legacy_copy` needs. */
const FIRST_ID = -2_000_000_000;
const NO_SHOP = -1;

const byNumber = new Intl.Collator("en", { numeric: true });

export interface ShopRows {
  shops: object[];
  users: object[];
  tokens: object[];
  problems: RowProblem[];
}

/** The old app's shops, teams and tokens in the shape of our legacy tables. What people typed stays as it is. */
export function shopRowsOf(old: OldTables): ShopRows {
  const rows: ShopRows = { shops: [], users: [], tokens: [], problems: [] };
  const ids = new Map<string | undefined, number | undefined>();
  for (const [index, shop] of old.shops.toSorted(oldestFirst).entries()) {
    const [key, id] = [asKey(shop.id), FIRST_ID + index];
    // To choose between two shops with one id could put a team on the wrong one.
    ids.set(key, key === undefined || ids.has(key) ? undefined : id);
    const { name, shopify_domain, owner_email } = shop;
    rows.shops.push({ id, name, shopify_domain, owner_email, allowed_domains: asList(shop.allowed_domains) });
  }

  for (const member of old.shop_users) {
    const shop_id = ids.get(asKey(member.shop_id));
    const fault =
      shop_id === undefined
        ? "No one shop has this id."
        : !normalizeEmail(member.email ?? "") && "This is no email address.";
    const problem = fault ? `${fault} It is left out.` : guessesAbout(member);
    if (problem) rows.problems.push(rowProblem("shop_users", member, problem));
    const { email, invited_by, role, status } = member;
    if (!fault) rows.users.push({ shop_id, email, invited_by, role, status, updated_at: changedAt(member) });
  }

  const shopDomains = new Set(old.shops.map((shop) => normalizeShopDomain(shop.shopify_domain ?? "")).filter(Boolean));
  for (const token of old.shop_credentials) {
    const { shopify_domain } = token;
    const shop_id = ids.get(asKey(token.shop_id)) ?? NO_SHOP;
    const [access_token_ciphertext, access_token_iv] = [
      asBase64(token.access_token_ciphertext),
      asBase64(token.access_token_iv),
    ];
    if (!access_token_ciphertext || !access_token_iv) {
      rows.problems.push(rowProblem("shop_credentials", token, "Its ciphertext or its IV is empty. It is left out."));
    } else if (shop_id === NO_SHOP && !shopDomains.has(normalizeShopDomain(shopify_domain ?? ""))) {
      rows.problems.push(
        rowProblem("shop_credentials", token, "No one shop has this id or this name. It is left out."),
      );
    } else {
      rows.tokens.push({
        shop_id,
        shopify_domain,
        access_token_ciphertext,
        access_token_iv,
        updated_at: changedAt(token),
      });
    }
  }
  return rows;
}

/** Of several rows for one shop, the oldest names its owner. Ids that count say which that is. An undated row comes last. */
function oldestFirst(one: OldRow, other: OldRow): number {
  const age = (shop: OldRow): number =>
    /^\d+$/.test(asKey(shop.id) ?? "") ? 0 : Date.parse(asTime(shop.created_at) ?? "") || Number.MAX_SAFE_INTEGER;
  return age(one) - age(other) || byNumber.compare(one.id ?? "", other.id ?? "");
}

function changedAt(row: OldRow): string | undefined {
  return asTime(row.updated_at) ?? asTime(row.created_at);
}

function guessesAbout(member: OldRow): string {
  const isKnown = (kinds: typeof role | typeof memberStatus, typed: OldRow[string]): boolean =>
    kinds.safeParse(typed?.trim().toLowerCase()).success;
  return [
    !isKnown(role, member.role) && `The role ${quoted(member.role)} is taken as reader.`,
    !isKnown(memberStatus, member.status) &&
      `The status ${quoted(member.status)} is taken as pending, so they need an invitation.`,
  ]
    .filter(Boolean)
    .join(" ");
}
