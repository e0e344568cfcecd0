import { type ReactNode, useEffect } from "react";
import { useSearchParams } from "wouter";
import type { MetaobjectHandle } from "../../../supabase/functions/_shared/api/content/entries.ts";
import { useApiQuery } from "../backend/queries.ts";
import { useEntryList } from "./browse/entries-query.ts";
import { handleAt, isHistory, placeOf } from "./content-path.ts";
import { useEntry } from "./entry-query.ts";
import { useVersions } from "./history/versions-query.ts";
import { EntriesSection, EntryView, HistorySection, NewEntry } from "./lazy-views.ts";

/** For `ReadAhead`: the types and, beside them, the data and the code of the view that the address names. */
export function ContentReads({ shop }: { shop: string }): ReactNode {
  const place = placeOf(useSearchParams()[0]);
  const { type, view } = place;
  const handle = handleAt(place);
  const types = useApiQuery("kustomizer_shopify_definition_list", { domain: shop });

  // A retry may come much later, and then reads the entry again too.
  if (types.isError) return null;
  if (isHistory(place)) return <HistoryReads shop={shop} handle={handle} onlyDeleted={view === "deleted"} />;
  if (!type) return null;
  if (view === "new") return <NewEntryReads />;
  return handle ? <EntryReads shop={shop} handle={handle} /> : <EntriesReads shop={shop} type={type} />;
}

function HistoryReads(props: { shop: string; handle: MetaobjectHandle | undefined; onlyDeleted: boolean }): null {
  useVersions(props.shop, props.handle, props.onlyDeleted);
  useEffect(HistorySection.preload, []);
  return null;
}

function NewEntryReads(): null {
  useEffect(NewEntry.preload, []);
  return null;
}

function EntryReads({ shop, handle }: { shop: string; handle: MetaobjectHandle }): null {
  useEntry(shop, handle);
  useEffect(EntryView.preload, []);
  return null;
}

function EntriesReads({ shop, type }: { shop: string; type: string }): null {
  useEntryList(shop, type);
  useEffect(EntriesSection.preload, []);
  return null;
}
