import { Fragment, type ReactNode, useLayoutEffect, useRef, useState } from "react";
import { storedValue } from "./field-text.ts";

interface OwnUndoProps {
  type: string;
  text: string;
  onChange(text: string): void;
  /** The input, which reports its typing through this. */
  children(onChange: (text: string) => void): ReactNode;
}

/**
 * Keeps an input's undo to what was typed into it. When a value comes from elsewhere, the input is made anew, since a
 * browser has no other way to forget its steps, and one step back would take away somebody else's change.
 */
export function OwnUndo({ type, text, onChange, children }: OwnUndoProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const typed = useRef<{ text: string; edition: number }>(undefined);
  const [shown, setShown] = useState({ text, edition: 0, hadFocus: false });
  const { edition, hadFocus } = shown;

  if (text !== shown.text) {
    const wasTyped = typed.current?.text === text && typed.current.edition === edition;
    // A save may lay one's own text out differently.
    const isOwn = wasTyped || storedValue(type, text, "") === storedValue(type, shown.text, "");
    const hasFocus = frame.current?.matches(":focus-within") ?? false;
    setShown(isOwn ? { ...shown, text } : { text, edition: edition + 1, hadFocus: hasFocus });
  }

  useLayoutEffect(() => {
    if (edition === 0 || !hadFocus) return;
    frame.current?.querySelector<HTMLElement>("input, textarea, select, .code-editor")?.focus({ preventScroll: true });
  }, [edition, hadFocus]);

  function report(changed: string): void {
    typed.current = { text: changed, edition };
    onChange(changed);
  }

  return (
    <div ref={frame}>
      <Fragment key={edition}>{children(report)}</Fragment>
    </div>
  );
}
