import { Copy } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { Button } from "./button.tsx";
import { Field } from "./fields.tsx";

/** A key or a link to take elsewhere. */
export function CopySecret({ label, value, hint }: { label: string; value: string; hint?: ReactNode }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [outcome, setOutcome] = useState("");

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(value);
      setOutcome("Copied.");
    } catch {
      input.current?.select();
      setOutcome("Your browser did not allow copying. The text is selected, for you to copy.");
    }
  }

  const notes = (
    <>
      {hint} <strong role="status">{outcome}</strong>
    </>
  );
  return (
    <Field label={label} hint={notes}>
      {(control) => (
        <div className="joined">
          <input
            {...control}
            ref={input}
            className="code"
            readOnly
            value={value}
            onFocus={() => input.current?.select()}
          />
          <Button icon={Copy} onClick={copy}>
            Copy
          </Button>
        </div>
      )}
    </Field>
  );
}
