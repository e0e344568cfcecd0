import { printParseErrorCode, visit } from "jsonc-parser";
import { isJson } from "../json-text.ts";
import { placeIn } from "../text-place.ts";

type Code = ReturnType<typeof printParseErrorCode>;

/** Where the parser first gave up, and the text that it could not take. */
interface Stop {
  code: Code;
  offset: number;
  token: string;
}

interface Cause {
  offset: number;
  words: string;
}

const WORDS: Partial<Record<Code, string>> = {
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
  const stop = firstStop(text);
  if (!stop) return "This is not valid JSON.";
  const cause = curlyQuote(text, stop) ?? trailingComma(text, stop) ?? strayCharacter(stop);
  const { offset, words } = cause ?? { offset: stop.offset, words: WORDS[stop.code] ?? "this is not valid JSON" };
  return `${placeIn(text, offset)}: ${words}.`;
}

function firstStop(text: string): Stop | undefined {
  let stop: Stop | undefined;
  try {
    visit(
      text,
      {
        onError(code, offset, length) {
          stop ??= { code: printParseErrorCode(code), offset, token: text.slice(offset, offset + length) };
        },
      },
      { disallowComments: true },
    );
  } catch {
    // It is nested deeper than the parser's stack.
  }
  return stop;
}

/** One that should have closed a text is noticed only at the end of its line, or after the next straight quote. */
function curlyQuote(text: string, { code, offset, token }: Stop): Cause | undefined {
  let at = -1;
  if (/^[“”„‘’«»]/.test(token)) at = offset;
  else if (code === "UnexpectedEndOfString") at = text.slice(0, offset + token.length).search(/[“”»][\s,:{}[\]]*$/);
  else if (code === "InvalidSymbol") at = text.slice(0, offset).search(/[“”»]\s*[,:}\]][\s,:{}[\]]*"$/);
  return at < 0 ? undefined : { offset: at, words: `${text[at]} is a curly quote, and JSON needs the straight "` };
}

function trailingComma(text: string, { offset, token }: Stop): Cause | undefined {
  const before = text.slice(0, offset).trimEnd();
  if (!/^[}\]]/.test(token) || !before.endsWith(",")) return undefined;
  return { offset: before.length - 1, words: "remove this comma, since nothing follows it" };
}

function strayCharacter({ code, offset, token }: Stop): Cause | undefined {
  if (code === "InvalidCharacter" && token.includes("\t")) {
    return { offset: offset + token.indexOf("\t"), words: "a tab within quotes must be written \\t" };
  }
  if (code !== "InvalidSymbol" && code !== "InvalidCharacter") return undefined;
  const invisible = (code === "InvalidSymbol" ? /[\p{Z}\p{Cf}\p{Cc}]/u : /\p{Cc}/u).exec(token);
  if (invisible) {
    const number = invisible[0].codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    return { offset: offset + invisible.index, words: `there is an invisible character (U+${number}). Remove it` };
  }
  if (token.startsWith("```")) return { offset, words: "remove the lines of ``` around the JSON" };
  if (token.startsWith("'")) return { offset, words: "JSON needs double quotes, not single ones" };
  return /^\p{L}/u.test(token) ? { offset, words: "text must be in double quotes" } : undefined;
}
