import type { ReactNode } from "react";
import type { FieldDefinition } from "../definitions.ts";
import { type Draft, shownText, withText } from "./draft.ts";
import { FieldInput } from "./field-input.tsx";
import { OwnUndo } from "./own-undo.tsx";

interface EntryFieldsProps {
  fields: FieldDefinition[];
  draft: Draft;
  errors?: ReadonlyMap<string, string>;
  /** Left out, the fields are read-only. */
  onChange?(draft: Draft): void;
}

export function EntryFields({ fields, draft, errors, onChange }: EntryFieldsProps): ReactNode {
  return fields.map((field) => {
    const text = shownText(draft, field);
    return (
      <div key={field.key} className={field.required ? "required-field" : undefined}>
        <OwnUndo type={field.type} text={text} onChange={(typed) => onChange?.(withText(draft, field, typed))}>
          {(report) => (
            <FieldInput
              field={field}
              error={errors?.get(field.key)}
              readOnly={!onChange}
              isEdited={text !== draft.started.get(field.key)}
              value={text}
              onChange={report}
            />
          )}
        </OwnUndo>
      </div>
    );
  });
}
