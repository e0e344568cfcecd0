import type { ReactNode } from "react";
import type { Definition } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import { fieldName } from "../definitions.ts";
import { differingKeys, type Values } from "../values.ts";
import { ValueDifference } from "./value-difference.tsx";

interface DifferencesProps {
  definition: Definition | undefined;
  before: Values;
  after: Values;
  /** Left out, every field that differs. */
  keys?: string[];
}

export function Differences({
  definition,
  before,
  after,
  keys = differingKeys(before, after),
}: DifferencesProps): ReactNode {
  if (keys.length === 0) return <p className="muted">No field differs.</p>;
  return keys.map((key) => (
    <ValueDifference
      key={key}
      label={fieldName(definition, key)}
      before={before.get(key) ?? ""}
      after={after.get(key) ?? ""}
    />
  ));
}
