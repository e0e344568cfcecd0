import assert from "node:assert/strict";
import { type Person, readTitle, type Stage } from "./stage.ts";

type People = Record<"owner" | "admin" | "reader" | "removed", Person>;

export async function runTeam(stage: Stage, domain: string, { owner, admin, reader, removed }: People): Promise<void> {
  const { token } = await owner.call("invite_store_user", { domain, email: admin.email, role: "reader" });
  assert.equal((await admin.call("invitation_get", { token })).invited_by, owner.email);
  await admin.call("invitation_accept", { token });
  await owner.call("team_role_set", { domain, email: admin.email, role: "admin" });
  await stage.addMember(domain, admin, reader, "reader");

  await stage.addMember(domain, owner, removed, "admin");
  await owner.call("remove_store_user", { domain, email: removed.email });
  await assert.rejects(readTitle(removed, domain, "main"), { reason: /MEMBER_NOT_ACTIVE|STORE_NOT_FOUND/ });

  await owner.call("team_ownership_transfer", { domain, email: admin.email });
  await admin.call("team_ownership_transfer", { domain, email: owner.email });
  const { members } = await reader.call("team_list", { domain });
  assert.deepEqual(Object.fromEntries(members.map(({ email, role }) => [email, role])), {
    [owner.email]: "owner",
    [admin.email]: "admin",
    [reader.email]: "reader",
  });
}

export async function runOrganization(stage: Stage, { owner, reader, removed }: People): Promise<void> {
  const domain = await stage.newShop({ name: "outlet" });
  await stage.install(domain, { owner_email: owner.email });
  await owner.call("organization_create", { name: "Short-lived", slug: "short-lived" });
  await owner.call("organization_store_add", { organization: "short-lived", domain });
  await owner.call("organization_store_remove", { organization: "short-lived", domain });
  await owner.call("organization_delete", { organization: "short-lived" });

  const organization = "brand-group";
  await owner.call("organization_create", { name: "Group", slug: organization });
  await owner.call("organization_rename", { organization, name: "Grüppe Ω" });
  await owner.call("organization_store_add", { organization, domain });
  for (const member of [reader, removed]) {
    const { token } = await owner.call("invite_organization_user", {
      organization,
      email: member.email,
      role: "admin",
    });
    await member.call("invitation_accept", { token });
  }
  await owner.call("remove_organization_user", { organization, email: removed.email });

  assert.equal((await reader.call("organization_list", {})).total, 1);
  assert.equal((await reader.call("organization_get", { organization })).organization.member_count, 2);
  assert.equal((await reader.call("organization_store_list", { organization })).total, 1);
  assert.equal((await reader.call("kustomizer_auth", { domain })).store_user.role, "admin");
}
