import { type ReactNode, useMemo, useState } from "react";
import { counted } from "../../ui/counted.ts";
import { type Stretch, stretchesOf } from "./stretches.ts";

const LOOKS = {
  same: { Tag: "div", sign: "", noun: "unchanged line" },
  removed: { Tag: "del", sign: "−", noun: "more removed line" },
  added: { Tag: "ins", sign: "+", noun: "more added line" },
} as const;

export function ValueDifference({ label, before, after }: { label: string; before: string; after: string }): ReactNode {
  const stretches = useMemo(() => stretchesOf(before, after), [before, after]);
  return (
    <figure className="difference">
      <figcaption>{label}</figcaption>
      {stretches.every(({ kind }) => kind === "same") ? (
        <p className="muted">Only its spacing differs.</p>
      ) : (
        <div>
          {stretches.map((stretch, index) => (
            <StretchView key={index} {...stretch} />
          ))}
          {after === "" && <p className="muted">Now empty</p>}
        </div>
      )}
    </figure>
  );
}

function StretchView({ kind, lines, isFolded }: Stretch): ReactNode {
  const [isOpened, setOpened] = useState(false);
  const { Tag, sign, noun } = LOOKS[kind];
  return (
    <>
      {isFolded && (
        <button type="button" aria-expanded={isOpened} onClick={() => setOpened(!isOpened)}>
          {isOpened ? "Hide" : "Show"} {counted(lines.length, noun)}
        </button>
      )}
      {(isOpened || !isFolded) && (
        <Tag className="stretch" data-sign={sign} translate="no">
          {`${lines.join("\n")}\n`}
        </Tag>
      )}
    </>
  );
}
