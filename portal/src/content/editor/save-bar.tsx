import { EyeOff, Radio } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import type { Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { isEmbedded } from "../../backend/host.ts";
import { Badge } from "../../ui/badge.tsx";
import { Button } from "../../ui/button.tsx";
import { ConfirmDialog } from "../../ui/dialog.tsx";
import { toast } from "../../ui/toast.tsx";
import { AdminSaveBar } from "./admin-save-bar.tsx";

interface SaveBarProps {
  /** The status that a plain save leaves the entry in. */
  status: Metaobject["status"];
  isNew: boolean;
  isDirty: boolean;
  /** Whether a save got no answer. */
  isInDoubt: boolean;
  /** The request that is under way, if any. */
  pending: "save" | "publish" | "other" | undefined;
  /** What there is to say about the last one. */
  notice: ReactNode;
  onPublish(): void;
  onDiscard(): void;
}

/** Ends a form, and stays in view. Inside Shopify's admin, the admin's own bar has Save and Discard for any edits. */
export function SaveBar({
  status,
  isNew,
  isDirty,
  isInDoubt,
  pending,
  notice,
  onPublish,
  onDiscard,
}: SaveBarProps): ReactNode {
  const [isDiscarding, setDiscarding] = useState(false);
  const isDraft = status === "DRAFT";
  const isBusy = pending !== undefined;
  const canSave = isDirty || isNew;
  const state = useRef<HTMLDivElement>(null);

  function askFromAdmin(): void {
    // The admin's Discard is outside the frame, and is about to go. The dialog gives the focus back to here.
    state.current?.focus();
    setDiscarding(true);
  }

  return (
    <div className="save-bar">
      {notice}
      <div ref={state} tabIndex={-1} className="save-state" role="status">
        <p className={isDraft ? "muted" : "goes-live"}>
          {isDraft ? <EyeOff /> : <Radio />}
          {isDraft ? "Hidden from shoppers." : "Saving goes live at once."}
        </p>
        {isDirty && !isEmbedded && <Badge tone="warning">Unsaved changes</Badge>}
      </div>
      <div className="actions">
        {/* Disabled and never removed, so that the focus has somewhere to return to. */}
        {!isEmbedded && (
          <Button
            variant="quiet"
            aria-label="Discard changes"
            disabled={!isDirty || isBusy}
            onClick={() => setDiscarding(true)}
          >
            Discard
          </Button>
        )}
        {isDraft && (
          <Button disabled={isBusy} pending={pending === "publish"} onClick={onPublish}>
            {canSave ? "Save and publish" : "Publish"}
          </Button>
        )}
        {(!isEmbedded || (isNew && !isDirty)) && (
          <Button type="submit" variant="primary" disabled={!canSave || isBusy} pending={pending === "save"}>
            Save
          </Button>
        )}
      </div>
      {isEmbedded && (
        <AdminSaveBar isShown={isDirty} canSave={canSave && !isDiscarding} isBusy={isBusy} onDiscard={askFromAdmin} />
      )}
      {isDiscarding && (
        <ConfirmDialog
          title="Discard your changes?"
          description="What you have typed since the last save will be lost."
          submitLabel="Discard"
          action={{ isPending: false, error: null }}
          onSubmit={() => {
            onDiscard();
            setDiscarding(false);
            toast(
              isInDoubt
                ? "The form is reset. Your last save got no answer, and may have gone through."
                : "Your changes were discarded.",
            );
          }}
          onClose={() => setDiscarding(false)}
        />
      )}
    </div>
  );
}
