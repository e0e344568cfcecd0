import type { ReactNode } from "react";
import { Field, SelectField, TextArea, TextField } from "../../ui/fields.tsx";
import type { FieldDefinition } from "../definitions.ts";
import { isJson } from "../json-text.ts";
import { DecimalField } from "./decimal-field.tsx";
import { holdsJson } from "./field-text.ts";
import { JsonField } from "./json-field.tsx";

const EXACT_TEXT = { autoCapitalize: "none", spellCheck: false };
const YES_OR_NO = [
  { value: "true", label: "Yes" },
  { value: "false", label: "No" },
];

interface InputProps {
  label: string;
  error: string | undefined;
  readOnly: boolean;
  value: string;
  onChange(text: string): void;
}

type FieldInputProps = Omit<InputProps, "label"> & { field: FieldDefinition; isEdited: boolean };

/** The input that fits a field's kind. Shopify judges the values, so only one whose meaning is unclear is refused here. */
export function FieldInput({ field, isEdited, ...rest }: FieldInputProps): ReactNode {
  if (holdsJson(field.type)) return <JsonField {...rest} label={field.name} required={field.required} />;
  const input = { ...rest, label: field.name, "aria-required": field.required };
  const [choices, min, max] = ["choices", "min", "max"].map(
    (rule) => field.validations.find(({ name }) => name === rule)?.value,
  );
  // A phone's number pad may have no minus sign.
  const mayBeNegative = !min || Number(min) < 0;

  switch (field.type) {
    case "single_line_text_field":
      if (choices && isJson(choices)) return <ChoiceField {...input} options={optionsOf(choices)} />;
      return <TextField {...input} hint={max && `Up to ${max} characters.`} />;
    case "multi_line_text_field":
      return <TextArea {...input} className="several-lines" hint={max && `Up to ${max} characters.`} />;
    case "boolean":
      return <ChoiceField {...input} options={YES_OR_NO} />;
    // Not type="number", which gives a mistyped number as empty, and changes under the mouse wheel.
    case "number_integer":
      return (
        <TextField {...input} className="short" inputMode={mayBeNegative ? "text" : "numeric"} hint="A whole number." />
      );
    case "number_decimal":
      return (
        <DecimalField
          {...input}
          isEdited={isEdited}
          className="short"
          inputMode={mayBeNegative ? "text" : "decimal"}
          hint="A number, such as 2.5."
        />
      );
    case "date":
      return <TextField {...input} className="short" type="date" />;
    case "date_time":
      return <TextField {...input} className="short" type="datetime-local" step="any" hint="In your own time zone." />;
    case "color":
      return <ColourField {...input} />;
    case "url":
      return <TextField {...input} {...EXACT_TEXT} inputMode="url" placeholder="https://" />;
    default:
      return (
        <TextArea
          {...input}
          {...EXACT_TEXT}
          className="code"
          rows={1}
          hint={`${kindName(field.type)}, as Shopify stores it.`}
        />
      );
  }
}

function ChoiceField({ options, readOnly, ...input }: InputProps & { options: typeof YES_OR_NO }): ReactNode {
  const { value } = input;
  // The choices may have changed since this was saved.
  const former = value && !options.some((option) => option.value === value) ? [{ value, label: value }] : [];
  const all = [{ value: "", label: "Not set" }, ...options, ...former];
  return <SelectField {...input} className="short" options={all} disabled={readOnly} />;
}

function ColourField({ label, error, onChange, ...input }: InputProps): ReactNode {
  return (
    <Field label={label} error={error}>
      {(control) => (
        <div className="joined short">
          <input
            {...control}
            {...input}
            {...EXACT_TEXT}
            placeholder="#rrggbb"
            onChange={(event) => onChange(event.target.value)}
          />
          <input
            type="color"
            aria-label={`Pick a colour: ${label}`}
            disabled={input.readOnly}
            value={/^#[\da-f]{6}$/i.test(input.value) ? input.value : "#ffffff"}
            onChange={(event) => onChange(event.target.value)}
          />
        </div>
      )}
    </Field>
  );
}

function optionsOf(choices: string): typeof YES_OR_NO {
  return [JSON.parse(choices)].flat().map((choice) => ({ value: String(choice), label: String(choice) }));
}

/** `list.product_reference` is "Product reference list". */
function kindName(type: string): string {
  return type
    .replace(/^list\.(.*)/, "$1 list")
    .replace(/_(field)?/g, " ")
    .replace(/^\w/, (letter) => letter.toUpperCase());
}
