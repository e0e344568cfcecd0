import { useQuery } from "@tanstack/react-query";
import { ChevronDown, ChevronUp } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { ListedVersion } from "../../../../supabase/functions/_shared/api/content/history.ts";
import { actorText } from "../../stores/activity-text.ts";
import { Button } from "../../ui/button.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { Timestamp } from "../../ui/timestamp.tsx";
import { contentPath } from "../content-path.ts";
import { Differences } from "../difference/differences.tsx";
import { valuesOf } from "../values.ts";
import { readChange } from "./version-change.ts";
import { VERSION_ACTIONS } from "./version-text.ts";

interface VersionRowProps {
  domain: string;
  version: ListedVersion;
  definition: Definition | undefined;
  /** For a list that has several entries' versions. */
  namesEntry: boolean;
  onRestore: (() => void) | undefined;
}

export function VersionRow({ domain, version, definition, namesEntry, onRestore }: VersionRowProps): ReactNode {
  const { id, action, handle, displayName, created_at } = version;
  const [isOpen, setOpen] = useState(false);
  const query = useQuery({
    queryKey: ["version-change", domain, id],
    queryFn: ({ signal }) => readChange(domain, id, signal),
    enabled: isOpen,
    staleTime: "static",
  });
  return (
    <li className="stack">
      <div className="heading">
        <div>
          {namesEntry && (
            <p>
              <Link href={contentPath(domain, handle)} translate="no">
                {displayName.trim() || handle.handle}
              </Link>{" "}
              <span className="muted">{definition?.name ?? handle.type}</span>
            </p>
          )}
          <p>
            <strong>{VERSION_ACTIONS[action]}</strong> {action !== "found" && `by ${actorText(version)}`}
          </p>
          <small>
            {action === "found" && "Noticed "}
            <Timestamp value={created_at} />
          </small>
        </div>
        <div className="actions">
          <Button
            variant="quiet"
            icon={isOpen ? ChevronUp : ChevronDown}
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
          >
            What changed
          </Button>
          {onRestore && <Button onClick={onRestore}>Restore</Button>}
        </div>
      </div>
      {isOpen && (
        <QueryView query={query}>
          {(change) => (
            <>
              {!change.previous && <p className="muted">This is the oldest version that we have.</p>}
              <Differences
                definition={definition}
                before={valuesOf(change.previous)}
                after={valuesOf(change.version)}
              />
            </>
          )}
        </QueryView>
      )}
    </li>
  );
}
