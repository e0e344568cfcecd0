import type { ReactNode } from "react";
import { KustomizerError } from "../../../client/index.ts";
import { ErrorNotice } from "./error-notice.tsx";

interface FormProps {
  onSubmit(): void;
  /** The last attempt's failure. What was typed stays, to be sent again. */
  error?: Error | null;
  children: ReactNode;
}

export function Form({ onSubmit, error = null, children }: FormProps): ReactNode {
  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        // React passes a dialog's events on to a form around it.
        event.stopPropagation();
        onSubmit();
      }}
    >
      <div className={error instanceof KustomizerError && error.details.fields ? "form-error of-fields" : "form-error"}>
        <ErrorNotice error={error} />
      </div>
      {children}
    </form>
  );
}
