import assert from "node:assert/strict";
import type { Person, Stage } from "./stage.ts";

/** Somebody joins from their dashboard, without the link, and later deletes their account. */
export async function useOwnAccount(stage: Stage, domain: string, owner: Person): Promise<void> {
  await owner.call("account_rename", { name: "Store Öwner" });
  assert.equal((await owner.call("account_get", {})).owned.stores.length, 1);

  const passing = await stage.signUp("passing@brand.example");
  await owner.call("invite_store_user", { domain, email: passing.email, role: "reader" });
  const { invitations } = await passing.call("invitation_list", {});
  await passing.call("invitation_accept", { id: invitations[0]?.id });
  await passing.call("account_delete", {});
  await assert.rejects(passing.call("account_get", {}), { status: 401 });
}
