/** By libpq's names: `host`, `port`, `user`, `password`, `dbname`, `sslmode` and so on. */
export type Parameters = Map<string, string>;

/** Its message goes on from the name of the setting. It never quotes the text, any part of which may be a password. */
export class UnusableConnection extends Error {}

const SCHEME = /^postgres(ql)?:\/\//i;
const PAIR = /^(\w+)\s*=\s*(?:'((?:\\.|[^'\\])*)'|(?!')((?:\\.|[^\s\\])*))\s*/s;
const ENCODE = "must have the symbols in its password percent-encoded: write % as %25, / as %2F and @ as %40";

/** Reads what psql takes: a URL or key=value pairs, also with the quotes or the command that were copied with it. */
export function readConnectionString(given: string): Parameters {
  const text = given
    .trim()
    .replace(/^psql\s+/, "")
    .replace(/^["'“‘](.*)["'”’]$/s, "$1")
    .trim();
  if (!SCHEME.test(text) && !/^\w+\s*=/.test(text)) {
    throw new UnusableConnection("must be a postgresql:// URL, or key=value pairs as psql takes them");
  }
  const pairs = SCHEME.test(text) ? pairsOfUrl(text.replace(SCHEME, "")) : writtenPairs(text);
  return new Map(pairs.filter(([, value]) => value));
}

/** Not by `URL`, to which a # or a ? would end the password. */
function pairsOfUrl(text: string): [string, string][] {
  const [, login = "", address = "", dbname = "", query = ""] =
    /^(?:([^/]*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s.exec(text) ?? [];
  // Either could be read in two ways, one of which would take part of the password for the host.
  if (dbname.includes("@") || /@.*\?|[?&](user|password)=/s.test(login)) throw new UnusableConnection(ENCODE);
  const [user = "", password = ""] = splitAt(":", login);
  const [, host = "", port = ""] = address.includes(",")
    ? ["", address]
    : (/^(\[.*\]|[^:]*):?(.*)$/s.exec(address) ?? []);
  const parts = Object.entries({ user, password, host: host.replace(/^\[(.*)\]$/, "$1"), port, dbname });
  const parameters = query.split("&").filter(Boolean).map(queryPair);
  return [...parts, ...parameters].map(([name, value]) => [name, decoded(value)]);
}

function queryPair(pair: string): [string, string] {
  const [name = "", value] = splitAt("=", pair);
  if (value === undefined || !/^[\w-]+$/.test(name)) {
    throw new UnusableConnection("must have only name=value pairs after its ?. Write an & in a value as %26");
  }
  // To psql a + is itself. Other tools write the spaces between options that way.
  return [name, name === "options" && !/ |%20/.test(value) ? value.replaceAll("+", " ") : value];
}

function writtenPairs(text: string): [string, string][] {
  const pairs: [string, string][] = [];
  for (let rest = text; rest; ) {
    const [pair, name = "", quoted, plain = ""] = PAIR.exec(rest) ?? [];
    if (!pair) throw new UnusableConnection("must have single quotes around a value that has a space");
    pairs.push([name, (quoted ?? plain).replace(/\\(.)/gs, "$1")]);
    rest = rest.slice(pair.length);
  }
  return pairs;
}

function splitAt(separator: string, text: string): string[] {
  const at = text.indexOf(separator);
  return at < 0 ? [text] : [text.slice(0, at), text.slice(at + 1)];
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new UnusableConnection(ENCODE);
  }
}
