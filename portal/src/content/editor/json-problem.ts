import { printParseErrorCode, visit } from "jsonc-parser";
import { isJson } from "../json-text.ts";

const WORDS: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  PropertyNameExpected: "a name in double quotes is missing",
  ValueExpected: "a value is missing",
  ColonExpected: "a colon is missing",
  CommaExpected: "a comma is missing",
  CloseBraceExpected: "a closing } is missing",
  CloseBracketExpected: "a closing ] is missing",
  UnexpectedEndOfString: "a closing quote is missing",
  InvalidEscapeCharacter: "a backslash must be written twice",
  InvalidCommentToken: "JSON cannot have comments",
  EndOfFileExpected: "nothing more may follow here",
};

/** The first mistake in a JSON text, with its place, which not every browser's own parser gives. */
export function jsonProblem(text: string): string | undefined {
  if (!text.trim() || isJson(text)) return undefined;
  let problem: string | undefined;
  try {
    visit(
      text,
      {
        onError(code, _offset, _length, line, column) {
          const words = WORDS[printParseErrorCode(code)] ?? "this is not valid JSON";
          problem ??= `Line ${line + 1}, column ${column + 1}: ${words}.`;
        },
      },
      { disallowComments: true },
    );
  } catch {
    // It is nested deeper than the parser's stack.
  }
  return problem ?? "This is not valid JSON.";
}
