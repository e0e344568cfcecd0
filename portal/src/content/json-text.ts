/** JSON is laid out token by token. Parsing it would round large numbers, reorder keys and drop repeated ones. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\],:]|[^\s{}[\],:"]+/g;
/** Without a limit, a value that is all brackets would grow with the square of its length. */
const MAX_INDENT = 40;

export function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** Without white space between its tokens. Text that is not JSON is left as it is. */
export function compactJson(text: string): string {
  return isJson(text) ? (text.match(TOKEN) ?? []).join("") : text;
}

/** One value to a line, indented. Text that is not JSON is left as it is. */
export function formatJson(text: string): string {
  if (!isJson(text)) return text;
  const tokens = text.match(TOKEN) ?? [];
  let depth = 0;
  const newLine = (): string => `\n${"  ".repeat(Math.min(depth, MAX_INDENT))}`;
  return tokens
    .map((token, index) => {
      if (opens(token) && !closes(tokens[index + 1])) {
        depth++;
        return token + newLine();
      }
      if (closes(token) && !opens(tokens[index - 1])) {
        depth--;
        return newLine() + token;
      }
      if (token === ",") return token + newLine();
      return token === ":" ? ": " : token;
    })
    .join("");
}

function opens(token: string | undefined): boolean {
  return token === "{" || token === "[";
}

function closes(token: string | undefined): boolean {
  return token === "}" || token === "]";
}
