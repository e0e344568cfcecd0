import type { ReactNode } from "react";
import type { Definition, Metaobject } from "../../../../supabase/functions/_shared/api/content/entries.ts";
import type { Version } from "../../../../supabase/functions/_shared/api/content/history.ts";
import { Notice } from "../../ui/notice.tsx";
import { noLongerHas } from "../definitions.ts";
import { Differences } from "../difference/differences.tsx";
import { valuesOf } from "../values.ts";

interface RestorePreviewProps {
  definition: Definition | undefined;
  /** Null if the entry is deleted. */
  current: Metaobject | null;
  /** The version that has the values. Null if a deletion is all that is still kept. */
  source: Version | null;
}

/** What a restore would do to the entry as it is. */
export function RestorePreview({ definition, current, source }: RestorePreviewProps): ReactNode {
  const isHidden = current ? current.status === "DRAFT" : (definition?.publishable ?? Boolean(source?.status));
  const fields = current?.fields ?? definition?.fields;
  const fits = (key: string): boolean => fields?.some((field) => field.key === key) ?? true;
  const values = [...valuesOf(source)];
  const leftOut = values.filter(([key, value]) => value && !fits(key)).map(([key]) => key);
  const now = valuesOf(current);
  // A field that the version does not have is left alone.
  const after = new Map([...now, ...values.filter(([key]) => fits(key))]);
  return (
    <>
      {isHidden ? (
        <Notice>It {current ? "stays" : "comes back as"} a draft, which shoppers cannot see.</Notice>
      ) : (
        <Notice tone="warning">Restoring goes live at once.</Notice>
      )}
      {leftOut.length > 0 && <Notice tone="warning">{noLongerHas(definition, leftOut)}, so that is left out.</Notice>}
      {source && <Differences definition={definition} before={now} after={after} />}
    </>
  );
}
