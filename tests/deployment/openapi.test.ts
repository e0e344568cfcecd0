import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import { openApiDocument } from "../../scripts/openapi/document.ts";
import * as catalog from "../../supabase/functions/_shared/api/catalog.ts";
import { call } from "../support/call.ts";
import { holdAgainstDocument } from "../support/openapi.ts";
import { connectedStore } from "../support/stores.ts";

test("the document is valid OpenAPI 3.1", async () => {
  const validator = new Validator();
  expect(await validator.validate(JSON.parse(JSON.stringify(openApiDocument())))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
});

test("a function turns a stranger away exactly when the document says that it takes a credential", async () => {
  const { paths } = openApiDocument();
  for (const { name } of Object.values(catalog)) {
    const [[method, { security }]] = Object.entries(paths[`/${name}`]);
    const { status } = await call(name, undefined, { method });
    expect([name, status === 401]).toEqual([name, security.length > 0]);
  }
});

test("an answer with a field missing, added or mistyped does not pass", async () => {
  const { domain, owner } = await connectedStore();
  const { body } = await call("kustomizer_auth", { domain }, { user: owner });
  const { body: failure } = await call("kustomizer_auth", {}, { user: owner });
  for (const [status, answer] of [
    [200, { ...body, license: undefined }],
    [200, { ...body, sealed_tokens: "" }],
    [200, { ...body, license: { ...body.license, expiresAt: "tomorrow" } }],
    [422, { ...failure, reason: "SOMETHING_ELSE" }],
    [400, failure],
  ]) {
    expect(() => holdAgainstDocument("kustomizer_auth", status, answer)).toThrow(/OpenAPI document|came with 400/);
  }
});
