import { ApiError } from "../../api/api-error.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** Names the setting, and never its value. */
export class SettingError extends ApiError {
  readonly setting: string;

  constructor(setting: string, problem: string) {
    super("SERVICE_UNAVAILABLE", { message: `The setting ${setting} ${problem}.` });
    this.setting = setting;
  }
}

/** Reads at each use, so that a function needs only the settings that it reaches. Blank counts as unset. */
export class SettingReader {
  readonly #env: Environment;

  constructor(env: Environment) {
    this.#env = env;
  }

  optional(name: string): string | undefined {
    return this.#env[name]?.trim() || undefined;
  }

  required(name: string, otherName?: string): string {
    const value = this.optional(name) ?? (otherName && this.optional(otherName));
    if (!value) throw new SettingError(name, otherName ? `(or ${otherName}) is not set` : "is not set");
    return value;
  }

  list(name: string): string[] {
    return (
      this.optional(name)
        ?.split(/[\s,]+/)
        .filter(Boolean) ?? []
    );
  }

  matching(name: string, pattern: RegExp, expected: string): string | undefined {
    const value = this.optional(name);
    if (value !== undefined && !pattern.test(value)) throw new SettingError(name, `must be ${expected}`);
    return value;
  }

  flag(name: string): boolean {
    return this.matching(name, /^(true|false)$/i, "true or false")?.toLowerCase() === "true";
  }

  /** With no slash at the end. */
  origin(name: string): string {
    return this.url(name).replace(/\/+$/, "");
  }

  url(name: string): string {
    const value = this.required(name);
    if (!/^https?:\/\/\S+$/i.test(value) || !URL.canParse(value))
      throw new SettingError(name, "must be an http(s) URL");
    return value;
  }

  /** Optional, for a person to follow. A bare email address will do. */
  link(name: string): string | undefined {
    const value = this.optional(name)?.replace(/^(?=[^\s:/@]+@[^\s:/@]+$)/, "mailto:");
    if (value && !(/^(https?:\/\/|mailto:)\S+$/i.test(value) && URL.canParse(value))) {
      throw new SettingError(name, "must be an http(s) URL, or an email address");
    }
    return value;
  }

  /** Supabase gives its keys as a JSON object, and older projects as one key under another name. People paste one. */
  supabaseKey(name: string, olderName: string): string {
    const keys = this.optional(name);
    if (!keys) return this.required(name, olderName);
    if (/^sb_[\w-]+$/.test(keys)) return keys;
    try {
      const key: unknown = JSON.parse(keys).default;
      if (typeof key === "string" && key) return key;
    } catch {
      // The parser's message would quote the secret.
    }
    throw new SettingError(name, 'must be JSON with a "default" key, or one sb_ key');
  }
}
