import { call } from "./call.ts";

export function withKey(key: string) {
  return { headers: { "x-api-key": key } };
}

export async function createKey(
  { domain, owner }: { domain: string; owner: { token: string } },
  access = "read_write",
  name = "Build server",
) {
  const { status, body } = await call("store_api_key_create", { domain, name, access }, { user: owner });
  if (status !== 200) throw new Error(`Creating a key failed: ${JSON.stringify(body)}`);
  return { id: body.key.id as string, text: body.api_key as string };
}
