import { type ReactNode, useMemo, useState } from "react";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { FormDialog } from "../../ui/dialog.tsx";
import { Notice } from "../../ui/notice.tsx";
import { RadioGroup } from "../../ui/radio-group.tsx";
import { fieldName, noLongerHas } from "../definitions.ts";
import { Differences } from "../difference/differences.tsx";
import { ValueDifference } from "../difference/value-difference.tsx";
import { valuesOf } from "../values.ts";
import { editsOf } from "./draft.ts";
import type { Conflict } from "./entry-saving.ts";
import { type Choice, clashesOf, editsWithoutField, theirChanges } from "./merge.ts";

const BOTH = { value: "both", label: "Keep both", hint: "You changed different parts of it." } as const;
const EITHER = [
  { value: "mine", label: "Keep mine", hint: "Theirs stays in the history." },
  { value: "theirs", label: "Keep theirs", hint: "What you typed in this field is dropped." },
] as const;
const IDLE = { isPending: false, error: null };

/** The dialog's buttons stay in view, so the result could otherwise be saved from beneath them, unseen. */
function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

interface ConflictDialogProps {
  definition: Definition;
  conflict: Conflict;
  onSettle(choices: ReadonlyMap<string, Choice>): void;
  onClose(): void;
}

export function ConflictDialog({ definition, conflict, onSettle, onClose }: ConflictDialogProps): ReactNode {
  const { draft, current, status, isInDoubt } = conflict;
  const [choices, setChoices] = useState<ReadonlyMap<string, Choice>>(new Map());
  const clashes = useMemo(() => (current ? clashesOf(draft, current) : []), [draft, current]);
  const isLive = (status ?? current?.status ?? (definition.publishable ? "DRAFT" : "ACTIVE")) === "ACTIVE";
  const plainLabel = isLive ? "Save and go live" : "Save as a draft";
  const submitLabel = status ? { ACTIVE: "Publish", DRAFT: "Unpublish" }[status] : plainLabel;
  const dialog = { submitLabel, action: IDLE, onSubmit: () => onSettle(choices), onClose };

  if (!current) {
    return (
      <FormDialog
        {...dialog}
        title="Someone deleted this entry"
        description="Going on brings the entry back, as you have it here."
      />
    );
  }
  const now = valuesOf(current);
  const undisputed = theirChanges(draft, current);
  const leftOut = editsWithoutField(draft, current);
  return (
    <FormDialog
      {...dialog}
      title="Someone else changed this entry"
      description="What you typed is safe. Check their changes before you go on."
    >
      {isInDoubt && (
        <Notice tone="warning" title="Your save may have gone through before their change">
          Going on saves it again, even if they meant to undo it.
        </Notice>
      )}
      {draft.base?.status === "DRAFT" && current.status === "ACTIVE" && (
        <Notice tone="warning" title="It was published meanwhile">
          {isLive && "What you save now goes live at once."}
        </Notice>
      )}
      {draft.base?.status === "ACTIVE" && current.status === "DRAFT" && (
        <Notice tone="warning" title="It was unpublished meanwhile">
          Shoppers cannot see it.
        </Notice>
      )}
      {clashes.map(({ key, mine, theirs, both }) => {
        const [name, started] = [fieldName(definition, key), draft.started.get(key) ?? ""];
        return (
          <div key={key} className="clash stack">
            <h3>You both changed {name}</h3>
            <div className="columns">
              <ValueDifference label="Your change" before={started} after={mine} />
              <ValueDifference label="Their change" before={started} after={theirs} />
            </div>
            <RadioGroup<Choice>
              label={`What to keep in ${name}`}
              options={both === undefined ? EITHER : [BOTH, ...EITHER]}
              value={choices.get(key)}
              onChange={(choice) => setChoices(new Map(choices).set(key, choice))}
            />
            {both !== undefined && choices.get(key) === "both" && (
              <div ref={bringIntoView}>
                <ValueDifference label="What will be saved" before={started} after={both} />
              </div>
            )}
          </div>
        );
      })}
      {leftOut.length > 0 && (
        <>
          <h3>{noLongerHas(definition, leftOut)}, so what you typed there is left out</h3>
          <Differences definition={definition} before={draft.started} after={editsOf(draft)} keys={leftOut} />
        </>
      )}
      {undisputed.length > 0 && (
        <>
          <h3>These changes of theirs are kept</h3>
          <Differences definition={definition} before={draft.started} after={now} keys={undisputed} />
        </>
      )}
    </FormDialog>
  );
}
