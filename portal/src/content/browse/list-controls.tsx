import { type ReactNode, useEffect, useState } from "react";
import { SelectField, TextField } from "../../ui/fields.tsx";
import { type ListView, MAX_SEARCH_LENGTH, SORTS, STATUSES } from "./list-view.ts";

const TYPING_PAUSE_MS = 300;

interface ListControlsProps {
  view: ListView;
  hasStatus: boolean;
  onChange(view: ListView): void;
}

export function ListControls({ view, hasStatus, onChange }: ListControlsProps): ReactNode {
  /** Until the view has it. */
  const [typed, setTyped] = useState<string>();
  const search = typed ?? view.search;

  function change(changes: Partial<ListView>): void {
    onChange({ ...view, search, ...changes });
  }

  useEffect(() => {
    if (typed === undefined) return;
    if (typed === view.search) return setTyped(undefined);
    const timer = setTimeout(() => change({}), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  });

  return (
    <div className="entry-filters">
      <TextField
        label="Search"
        type="search"
        placeholder="Name or handle"
        maxLength={MAX_SEARCH_LENGTH}
        value={search}
        onChange={setTyped}
      />
      {hasStatus && (
        <SelectField<string>
          label="Status"
          options={STATUSES}
          value={view.status}
          onChange={(status) => change({ status })}
        />
      )}
      <SelectField label="Sort by" options={SORTS} value={view.sort} onChange={(sort) => change({ sort })} />
    </div>
  );
}
