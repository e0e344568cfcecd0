import { EyeOff, Radio } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { Badge } from "../../ui/badge.tsx";
import { Button } from "../../ui/button.tsx";
import { ConfirmDialog } from "../../ui/dialog.tsx";

interface SaveBarProps {
  /** The status that a plain save leaves the entry in. */
  status: Metaobject["status"];
  isNew: boolean;
  isDirty: boolean;
  /** The request that is under way, if any. */
  pending: "save" | "publish" | "other" | undefined;
  /** What there is to say about the last one. */
  notice: ReactNode;
  onPublish(): void;
  onDiscard(): void;
}

/** Ends a form, and stays in view. */
export function SaveBar({ status, isNew, isDirty, pending, notice, onPublish, onDiscard }: SaveBarProps): ReactNode {
  const [isDiscarding, setDiscarding] = useState(false);
  const isDraft = status === "DRAFT";
  const isBusy = pending !== undefined;
  const canSave = isDirty || isNew;
  return (
    <div className="save-bar">
      {notice}
      <div className="save-state" role="status">
        <p className={isDraft ? "muted" : "goes-live"}>
          {isDraft ? <EyeOff /> : <Radio />}
          {isDraft ? "Hidden from shoppers." : "Saving goes live at once."}
        </p>
        {isDirty && <Badge tone="warning">Unsaved changes</Badge>}
      </div>
      <div className="actions">
        {/* Disabled and never removed, so that the focus has somewhere to return to. */}
        <Button
          variant="quiet"
          aria-label="Discard changes"
          disabled={!isDirty || isBusy}
          onClick={() => setDiscarding(true)}
        >
          Discard
        </Button>
        {isDraft && (
          <Button
            disabled={isBusy}
            pending={pending === "publish"}
            onClick={(event) => event.currentTarget.form?.reportValidity() && onPublish()}
          >
            {canSave ? "Save and publish" : "Publish"}
          </Button>
        )}
        <Button type="submit" variant="primary" disabled={!canSave || isBusy} pending={pending === "save"}>
          Save
        </Button>
      </div>
      {isDiscarding && (
        <ConfirmDialog
          title="Discard your changes?"
          description="What you have typed since the last save will be lost."
          submitLabel="Discard"
          action={{ isPending: false, error: null }}
          onSubmit={() => {
            onDiscard();
            setDiscarding(false);
          }}
          onClose={() => setDiscarding(false)}
        />
      )}
    </div>
  );
}
