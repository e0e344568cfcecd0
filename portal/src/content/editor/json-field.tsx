import { Braces } from "lucide-react";
import { type ComponentType, lazy, type ReactNode, Suspense, useMemo } from "react";
import { withinTime } from "../../backend/time-limit.ts";
import { Button } from "../../ui/button.tsx";
import { Loading } from "../../ui/loading.tsx";
import { formatJson } from "../json-text.ts";
import type { CodeEditorProps } from "./code-editor.tsx";
import { jsonProblem } from "./json-problem.ts";

// The page's own answer to code that fails to load is a reload, which would lose what was typed.
const CodeEditor = lazy<ComponentType<CodeEditorProps>>(() =>
  withinTime(import("./code-editor.tsx")).catch(() => ({ default: PlainEditor })),
);

export function JsonField({ error: refusal, ...editor }: CodeEditorProps): ReactNode {
  const { label, readOnly, value, onChange } = editor;
  const problem = useMemo(() => jsonProblem(value), [value]);
  return (
    <div className="field">
      <div className="json-heading">
        <span className="field-label">{label}</span>
        {!readOnly && (
          <Button
            variant="quiet"
            icon={Braces}
            aria-label={`Format ${label}`}
            disabled={problem !== undefined}
            onClick={() => onChange(formatJson(value))}
          >
            Format
          </Button>
        )}
      </div>
      <Suspense fallback={<Loading />}>
        <CodeEditor {...editor} error={problem ?? refusal} />
      </Suspense>
      {/* Not an alert, which would interrupt at almost every key. */}
      <div className="field-notes field-error" aria-live="polite">
        {problem ?? refusal}
      </div>
    </div>
  );
}

function PlainEditor({ label, error, required, onChange, ...props }: CodeEditorProps): ReactNode {
  return (
    <textarea
      {...props}
      className="code"
      translate="no"
      aria-label={label}
      aria-required={required}
      aria-invalid={Boolean(error)}
      spellCheck={false}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}
