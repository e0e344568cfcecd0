import { type ComponentProps, type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { TextField } from "../../ui/fields.tsx";
import { decimalProblem } from "./number-text.ts";

type DecimalFieldProps = ComponentProps<typeof TextField> & { isEdited: boolean };

/** Holds its form back while what was typed could be either of two numbers. */
export function DecimalField({ isEdited, error, ...field }: DecimalFieldProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const problem = isEdited ? decimalProblem(field.value) : undefined;
  // Said only at a save, since `1,250` is also on the way to `1,250.50`.
  const [refused, setRefused] = useState<string>();
  useLayoutEffect(() => input.current?.setCustomValidity(problem ?? ""), [problem]);
  return (
    <TextField
      {...field}
      ref={input}
      error={(refused === problem && problem) || error}
      onInvalid={(event) => {
        event.preventDefault();
        event.currentTarget.focus();
        setRefused(problem);
      }}
    />
  );
}
