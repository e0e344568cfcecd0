import { Shapes } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";
import { useSearchParams } from "wouter";
import { PageBoundary } from "../app/page-boundary.tsx";
import type { Answer } from "../backend/api.ts";
import type { StoreSummary } from "../stores/store.ts";
import { EmptyState } from "../ui/empty-state.tsx";
import { Breadcrumbs } from "./breadcrumbs.tsx";
import { TypesSection } from "./browse/types-section.tsx";
import { UnlistedTypesSection } from "./browse/unlisted-types-section.tsx";
import { type ContentPlace, contentPath, handleAt, isHistory, placeOf } from "./content-path.ts";
import { findDefinition } from "./definitions.ts";
import { EntriesSection, EntryView, HistorySection, NewEntry } from "./lazy-views.ts";

interface ContentViewProps {
  store: StoreSummary;
  types: Answer<"kustomizer_shopify_definition_list">;
}

/** The part of a working store's content that the address names. */
export function ContentView({ store, types }: ContentViewProps): ReactNode {
  const [address] = useSearchParams();
  const place = placeOf(address);
  const path = contentPath(store.shopify_domain, place);
  const typeName = place.type && findDefinition(types.definitions, place.type)?.name;
  const frame = useRef<HTMLDivElement>(null);
  const shownPath = useRef(path);

  // The shell does this for a new path, but these views differ only in their query.
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    frame.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [path]);

  return (
    <div ref={frame} tabIndex={-1} className="content-view stack">
      <Breadcrumbs domain={store.shopify_domain} place={place} typeName={typeName} />
      <PageBoundary key={path}>
        <Place store={store} types={types} place={place} />
      </PageBoundary>
    </div>
  );
}

function Place({
  store,
  types: { definitions, complete },
  place,
}: ContentViewProps & { place: ContentPlace }): ReactNode {
  const domain = store.shopify_domain;
  const { type, view } = place;
  const handle = handleAt(place);
  const mayEdit = store.role !== "reader";

  if (isHistory(place)) {
    return <HistorySection store={store} definitions={definitions} handle={handle} onlyDeleted={view === "deleted"} />;
  }
  if (!type) {
    return (
      <>
        <TypesSection domain={domain} definitions={definitions} />
        {!complete && <UnlistedTypesSection store={store} />}
      </>
    );
  }
  const definition = findDefinition(definitions, type);
  if (!definition && complete) {
    return (
      <div className="card">
        <EmptyState icon={Shapes} title="There is no such type">
          This shop has no type called {type}.
        </EmptyState>
      </div>
    );
  }
  if (view === "new" && definition && mayEdit)
    return <NewEntry domain={domain} definition={definition} handle={place.handle} />;
  if (!handle) return <EntriesSection store={store} type={type} definition={definition} />;
  return <EntryView store={store} handle={handle} definition={definition} isCopying={view === "copy" && mayEdit} />;
}
