import { type ReactNode, useId } from "react";
import { Notice } from "../../ui/notice.tsx";
import { type Effects, type Sentence, sentencesFor } from "./effect-text.ts";

/** So that a key is not lost among a hundred roles. */
const FIRST_OF_A_KIND = 4;

export function EffectLists({ effects }: { effects: Effects }): ReactNode {
  const kinds = sentencesFor(effects);
  if (kinds.flat().length === 0) return <p>Nobody's access will change.</p>;
  const hasNewOwner = effects.roles.some(
    ({ team, before, after }) => team.kind === "store" && after === "owner" && before !== "owner",
  );
  return (
    <>
      {hasNewOwner && effects.licenses.some(({ after }) => after === "expired") && (
        <Notice tone="warning" title="Their licence has expired">
          Nobody will be able to read or save this store's content until they renew it.
        </Notice>
      )}
      <EffectList title="What changes" kinds={kinds.map((kind) => kind.filter(({ changes }) => changes))} />
      <EffectList title="What stays" kinds={kinds.map((kind) => kind.filter(({ changes }) => !changes))} />
    </>
  );
}

function EffectList({ title, kinds }: { title: string; kinds: Sentence[][] }): ReactNode {
  const titleId = useId();
  const first = kinds.flatMap((kind) => kind.slice(0, FIRST_OF_A_KIND));
  const rest = kinds.flatMap((kind) => kind.slice(FIRST_OF_A_KIND));
  if (first.length === 0) return null;
  return (
    <div className="effects">
      <h3 id={titleId}>{title}</h3>
      <ul aria-labelledby={titleId}>{items(first)}</ul>
      {rest.length > 0 && (
        <details>
          <summary>{`And ${rest.length.toLocaleString()} more`}</summary>
          <ul>{items(rest)}</ul>
        </details>
      )}
    </div>
  );
}

function items(sentences: Sentence[]): ReactNode {
  // Two API keys may have one name, and so one sentence.
  return sentences.map(({ text }, index) => <li key={index}>{text}</li>);
}
