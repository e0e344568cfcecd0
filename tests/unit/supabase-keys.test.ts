import { describe, expect, test } from "vitest";
import { defaultApiKey, resolveSettings } from "../../local/settings/settings.ts";
import { Settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";

const secrets = { settings: { SUPABASE_SECRET_KEYS: "sb_made", SUPABASE_PUBLISHABLE_KEYS: "sb_made" }, shopifyApp: {} };
const onLocalStack = (env: object) => resolveSettings(secrets, { shopifyOrigin: "" }, env);

describe.each([
  ["SUPABASE_SECRET_KEYS", "SUPABASE_SERVICE_ROLE_KEY", "supabaseSecretKey"],
  ["SUPABASE_PUBLISHABLE_KEYS", "SUPABASE_ANON_KEY", "supabasePublishableKey"],
] as const)("%s", (name, olderName, getter) => {
  test.each([
    ['{"other":"sb_other","default":"sb_default"}', "sb_default"],
    ['{"rotated":"sb_rotated"}', "sb_rotated"],
    ['{"default":"","rotated":"sb_rotated"}', "sb_rotated"],
    [" sb_pasted ", "sb_pasted"],
    ["{}", "older"],
  ])("%s gives %s, to the product and to the local stack", (keys, key) => {
    const env = { [name]: keys, [olderName]: "older" };
    expect([new Settings(env)[getter], defaultApiKey(onLocalStack(env), name)]).toEqual([key, key]);
  });

  test.each([
    ["{}", /holds no key\.$/],
    ['{"default":"hidden', /must be JSON/],
    ['["hidden"]', /must be JSON/],
    ['"hidden"', /must be JSON/],
  ])("%s is refused by name, and is not shown", (keys, message) => {
    const read = () => new Settings({ [name]: keys })[getter];
    expect(read).toThrow(message);
    expect(read).toThrow(name);
    expect(read).not.toThrow("hidden");
  });

  test("the local stack takes no older key that it would not use", () => {
    expect(onLocalStack({ [olderName]: "older" })).not.toHaveProperty(olderName);
  });
});

test("SUPABASE_JWKS is a key set or a bare list, and anything else is named", () => {
  const keysOf = (value: unknown) => new Settings({ SUPABASE_JWKS: JSON.stringify(value) }).authPublicKeys;
  const keys = [{ kty: "EC", kid: "one" }];
  expect([keysOf({ keys }), keysOf(keys), keysOf(undefined)]).toEqual([keys, keys, []]);
  expect(() => keysOf({ kid: "one" })).toThrow("SUPABASE_JWKS must be");
});
