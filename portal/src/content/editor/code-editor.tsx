import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { json } from "@codemirror/lang-json";
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from "@codemirror/language";
import { Annotation, Compartment, EditorState } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { type ReactNode, useEffectEvent, useLayoutEffect, useRef } from "react";

export interface CodeEditorProps {
  label: string;
  error: string | undefined;
  required: boolean;
  readOnly: boolean;
  value: string;
  onChange(value: string): void;
}

const fromProps = Annotation.define<true>();
const settings = new Compartment();

const THEME = EditorView.theme({
  "&": { maxHeight: "min(32rem, 60dvh)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--monospace)", lineHeight: "1.55" },
  ".cm-content, .cm-gutter": { minHeight: "7rem" },
  "& .cm-content.cm-lineWrapping": { caretColor: "var(--text)" },
  "& .cm-scroller .cm-gutters": { border: "none", background: "var(--canvas)", color: "var(--muted)" },
});

const COLOURS = HighlightStyle.define([
  { tag: tags.propertyName, color: "var(--info)" },
  { tag: tags.string, color: "var(--success)" },
  { tag: [tags.number, tags.bool, tags.null], color: "var(--warning)" },
]);

// Tab is left unbound, so that it moves on to the next control.
const EXTENSIONS = [
  json(),
  history(),
  keymap.of([...defaultKeymap, ...historyKeymap]),
  lineNumbers(),
  bracketMatching(),
  indentOnInput(),
  syntaxHighlighting(COLOURS),
  EditorView.lineWrapping,
  THEME,
];

/** CodeMirror, for JSON. In a shadow root it constructs its style sheets, where otherwise it would inline them. */
export default function CodeEditor({ label, error, required, readOnly, value, onChange }: CodeEditorProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  const report = useEffectEvent(onChange);
  const firstValue = useEffectEvent(() => value);

  useLayoutEffect(() => {
    const root = host.current?.shadowRoot ?? host.current?.attachShadow({ mode: "open", delegatesFocus: true });
    const listener = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((each) => each.annotation(fromProps))) report(state.doc.toString());
    });
    const extensions = [EXTENSIONS, listener, settings.of([])];
    view.current = new EditorView({ root, parent: root, doc: firstValue(), extensions });
    // The host hands its focus to the scroller, where nothing can be typed.
    view.current.scrollDOM.addEventListener("focus", () => view.current?.focus());
    return () => view.current?.destroy();
  }, []);

  useLayoutEffect(() => {
    // No id reaches into a shadow root, so the label and the error are given as text.
    const attributes = {
      "aria-label": label,
      "aria-description": error ?? "",
      "aria-required": String(required),
      tabindex: "0",
      "aria-invalid": String(Boolean(error)),
    };
    const current = [EditorView.contentAttributes.of(attributes), EditorState.readOnly.of(readOnly)];
    view.current?.dispatch({ effects: settings.reconfigure(current) });
  }, [label, error, required, readOnly]);

  useLayoutEffect(() => {
    const doc = view.current?.state.doc;
    if (!doc || doc.toString() === value) return;
    view.current?.dispatch({ changes: { from: 0, to: doc.length, insert: value }, annotations: fromProps.of(true) });
  }, [value]);

  return (
    <div ref={host} className="code-editor" translate="no" data-readonly={readOnly} data-invalid={Boolean(error)} />
  );
}
