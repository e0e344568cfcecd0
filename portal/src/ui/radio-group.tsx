import { type ReactNode, useId } from "react";

interface RadioGroupProps<Value> {
  label: string;
  options: readonly { value: Value; label: string; hint: string }[];
  /** Undefined until the person chooses. The form around it cannot be sent before that. */
  value: Value | undefined;
  onChange(value: Value): void;
}

export function RadioGroup<Value>({ label, options, value, onChange }: RadioGroupProps<Value>): ReactNode {
  const name = useId();
  return (
    <fieldset className="radio-group">
      <legend>{label}</legend>
      {options.map((option) => (
        <label key={option.label}>
          <input
            type="radio"
            name={name}
            required
            checked={option.value === value}
            onChange={() => onChange(option.value)}
          />
          <span>
            <strong>{option.label}</strong> <small>{option.hint}</small>
          </span>
        </label>
      ))}
    </fieldset>
  );
}
