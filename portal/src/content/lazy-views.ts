import { lazyPart } from "../app/lazy-part.tsx";

// Together they would be too much for a first load.
export const EntriesSection = lazyPart(() => import("./browse/entries-section.tsx"));
export const EntryView = lazyPart(() => import("./editor/entry-view.tsx"));
export const NewEntry = lazyPart(() => import("./editor/new-entry.tsx"));
export const HistorySection = lazyPart(() => import("./history/history-section.tsx"));
