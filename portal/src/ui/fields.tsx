import { type ComponentProps, type ReactNode, useId } from "react";

interface FieldProps<Value> {
  label: string;
  hint?: ReactNode;
  error?: string;
  value: Value;
  onChange(value: Value): void;
}

type Native<Tag extends "input" | "textarea" | "select"> = Omit<ComponentProps<Tag>, "value" | "onChange">;

export function TextField({ label, hint, error, onChange, ...props }: FieldProps<string> & Native<"input">): ReactNode {
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => <input {...control} {...props} onChange={(event) => onChange(event.target.value)} />}
    </Field>
  );
}

export function TextArea(all: FieldProps<string> & Native<"textarea">): ReactNode {
  const { label, hint, error, onChange, ...props } = all;
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => <textarea {...control} {...props} onChange={(event) => onChange(event.target.value)} />}
    </Field>
  );
}

export function SelectField<Value extends string>(
  all: FieldProps<Value> & Native<"select"> & { options: readonly { value: Value; label: string }[] },
): ReactNode {
  const { label, hint, error, onChange, options, ...props } = all;
  return (
    <Field label={label} hint={hint} error={error}>
      {(control) => (
        <select {...control} {...props} onChange={(event) => onChange(event.target.value as Value)}>
          {options.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

interface FrameProps extends Pick<FieldProps<unknown>, "label" | "hint" | "error"> {
  children(control: { id: string; "aria-describedby": string; "aria-invalid": boolean }): ReactNode;
}

/** Ties a label, a hint and an error to a control. */
export function Field({ label, hint, error, children }: FrameProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, "aria-describedby": `${id}-notes`, "aria-invalid": Boolean(error) })}
      <div id={`${id}-notes`} className="field-notes">
        {error && (
          <p className="field-error" role="alert">
            {error}
          </p>
        )}
        {hint && <p className="muted">{hint}</p>}
      </div>
    </div>
  );
}
