import {
  type Environment,
  SettingError,
  SettingReader,
} from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { type Parameters, readConnectionString, UnusableConnection } from "./connection-string.ts";

export const DATABASE_SETTING = "SUPABASE_DB_URL";

const LOOPBACK_HOST = /^(127(\.\d+){3}|localhost|\[::1\])$/;
const SSL_MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
/** These become other parts of the URL. Text is always read as UTF-8. */
const NOT_IN_QUERY = ["host", "hostaddr", "port", "user", "password", "dbname", "ssl", "requiressl", "client_encoding"];

export function isLoopback({ hostname }: URL): boolean {
  return LOOPBACK_HOST.test(hostname);
}

export function databaseUrl(env: Environment, setting = DATABASE_SETTING): URL {
  try {
    return toDatabaseUrl(new SettingReader(env).required(setting));
  } catch (error) {
    throw error instanceof UnusableConnection ? new SettingError(setting, error.message) : error;
  }
}

/** A connection string as a URL that both our driver and the Supabase CLI read rightly, with `sslmode` filled in. */
export function toDatabaseUrl(text: string): URL {
  const given = readConnectionString(text);
  const url = addressOf(given);
  const password = given.get("password") ?? "";
  if (password === "[YOUR-PASSWORD]") throw new UnusableConnection("still has [YOUR-PASSWORD] in the password's place");
  url.username = encodeURIComponent(given.get("user") ?? "");
  url.password = encodeURIComponent(password);
  url.pathname = encodeURI(`/${given.get("dbname") ?? ""}`);
  for (const [name, value] of given) if (!NOT_IN_QUERY.includes(name)) url.searchParams.set(name, value);
  url.searchParams.set("sslmode", sslModeOf(given, url));
  // The authorities that the system trusts are the default.
  if (given.get("sslrootcert") === "system") url.searchParams.delete("sslrootcert");
  return url;
}

function addressOf(given: Parameters): URL {
  const host = given.get("host") ?? given.get("hostaddr");
  const port = given.get("port");
  if (given.has("service")) throw new UnusableConnection("names a service. Give its host, user and dbname instead");
  if (!host) throw new UnusableConnection("must name its host, or its socket's folder as host=/var/run/postgresql");
  if (host.includes(",")) throw new UnusableConnection("names several hosts. Keep only the primary");
  if (given.has("hostaddr") && given.get("hostaddr") !== host) {
    throw new UnusableConnection("has both host and hostaddr. Keep only one");
  }
  const name = host.includes(":") ? `[${host}]` : encodeURIComponent(host);
  const url = /^\d*$/.test(port ?? "") && URL.parse(`postgresql://${name}${port ? `:${port}` : ""}`);
  if (!url) throw new UnusableConnection("has a host or a port that is not valid. Write a / in its password as %2F");
  return url;
}

/** A database on another machine is reached by TLS, unless the text says otherwise. */
function sslModeOf(given: Parameters, url: URL): string {
  const asksForTls = ["true", "1"].includes(given.get("ssl") ?? given.get("requiressl") ?? "");
  const isNear = isLoopback(url) || url.hostname.startsWith("%2F");
  const usual = given.get("sslrootcert") === "system" ? "verify-full" : isNear && !asksForTls ? "disable" : "require";
  // That is node-postgres's word.
  const mode = given.get("sslmode")?.replace(/^no-verify$/, "require") ?? usual;
  if (!SSL_MODES.includes(mode))
    throw new UnusableConnection(`must have one of ${SSL_MODES.join(", ")} as its sslmode`);
  if (mode === "verify-ca" && !url.searchParams.has("sslrootcert")) {
    throw new UnusableConnection("needs sslrootcert, the path of the authority's certificate, for sslmode=verify-ca");
  }
  return mode;
}
