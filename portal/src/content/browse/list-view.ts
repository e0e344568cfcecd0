import type { Body } from "../../backend/api.ts";
import type { ListedEntry } from "./overlay-changes.ts";

export const MAX_SEARCH_LENGTH = 255;

export const STATUSES = [
  { value: "", label: "All" },
  { value: "ACTIVE", label: "Published" },
  { value: "DRAFT", label: "Draft" },
] as const;

export interface Sort {
  value: string;
  label: string;
  order: Pick<Body<"kustomizer_shopify_metaobject_list">, "sort" | "reverse">;
  /** Finds the place of a change that Shopify's list lacks. History does not say when an entry was created. */
  compare?(one: ListedEntry, other: ListedEntry): number;
}

const byName = (one: ListedEntry, other: ListedEntry): number => one.displayName.localeCompare(other.displayName);

const OLDEST_FIRST: Sort = { value: "", label: "Oldest first", order: {} };

export const LAST_SAVED: Sort = {
  value: "saved",
  label: "Last saved",
  order: { sort: "updated_at", reverse: true },
  compare: (one, other) => Date.parse(other.updatedAt) - Date.parse(one.updatedAt),
};

export const SORTS: Sort[] = [
  OLDEST_FIRST,
  { value: "newest", label: "Newest first", order: { reverse: true } },
  LAST_SAVED,
  { value: "a-z", label: "Name, A to Z", order: { sort: "display_name" }, compare: byName },
  {
    value: "z-a",
    label: "Name, Z to A",
    order: { sort: "display_name", reverse: true },
    compare: (one, other) => byName(other, one),
  },
];

export function sortNamed(value: string): Sort {
  return SORTS.find((sort) => sort.value === value) ?? OLDEST_FIRST;
}

/** How a type's entries are listed. It is kept in the address, so that going back returns to it. */
export type ListView = Record<"search" | "status" | "sort", string>;

export function listViewOf(address: URLSearchParams): ListView {
  return {
    search: address.get("search")?.slice(0, MAX_SEARCH_LENGTH) ?? "",
    status: STATUSES.find(({ value }) => value === address.get("status"))?.value ?? "",
    sort: sortNamed(address.get("sort") ?? "").value,
  };
}
