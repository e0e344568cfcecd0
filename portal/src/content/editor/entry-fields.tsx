import type { ReactNode } from "react";
import type { FieldDefinition } from "../definitions.ts";
import { type Draft, shownText, withText } from "./draft.ts";
import { FieldInput } from "./field-input.tsx";

interface EntryFieldsProps {
  fields: FieldDefinition[];
  draft: Draft;
  errors?: ReadonlyMap<string, string>;
  /** Left out, the fields are read-only. */
  onChange?(draft: Draft): void;
}

export function EntryFields({ fields, draft, errors, onChange }: EntryFieldsProps): ReactNode {
  return fields.map((field) => (
    <div key={field.key} className={field.required ? "required-field" : undefined}>
      <FieldInput
        field={field}
        error={errors?.get(field.key)}
        readOnly={!onChange}
        value={shownText(draft, field)}
        onChange={(text) => onChange?.(withText(draft, field, text))}
      />
    </div>
  ));
}
