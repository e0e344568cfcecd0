import type { ReactNode } from "react";
import { TextField } from "../ui/fields.tsx";

const MIN_LENGTH = 8;
/** Auth hashes with bcrypt, which reads no further. */
const MAX_BYTES = 72;

export function isTooLong(password: string): boolean {
  return new TextEncoder().encode(password).length > MAX_BYTES;
}

export function NewPasswordField(props: { value: string; onChange(value: string): void }): ReactNode {
  return (
    <TextField
      label="New password"
      type="password"
      autoComplete="new-password"
      required
      minLength={MIN_LENGTH}
      hint={`At least ${MIN_LENGTH} characters.`}
      error={
        isTooLong(props.value)
          ? `Too long: ${MAX_BYTES} characters at most, and fewer with accents or emoji.`
          : undefined
      }
      {...props}
    />
  );
}
