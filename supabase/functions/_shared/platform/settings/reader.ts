import * as z from "zod";
import { ApiError } from "../../api/api-error.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

const keysByName = z.record(z.string(), z.string());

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

  /** Optional. The parser's own message is dropped, since it would quote the value. */
  json<Value>(name: string, shape: z.ZodType<Value>, expected: string): Value | undefined {
    const text = this.optional(name);
    try {
      return text ? shape.parse(JSON.parse(text)) : undefined;
    } catch {
      throw new SettingError(name, `must be ${expected}`);
    }
  }

  /**
   * Supabase gives its keys by name, and after a rotation none may be `default`. An older project has none there, and
   * one key under another name. People paste one.
   */
  supabaseKey(name: string, olderName: string): string {
    const pasted = this.optional(name)?.match(/^sb_[\w-]+$/)?.[0];
    if (pasted) return pasted;
    const keys = this.json(name, keysByName, 'JSON such as {"default":"sb_..."}, or one sb_ key');
    const key = keys?.default || Object.values(keys ?? {}).find(Boolean) || this.optional(olderName);
    if (!key) throw new SettingError(name, `(or ${olderName}) ${keys ? "holds no key" : "is not set"}`);
    return key;
  }
}
