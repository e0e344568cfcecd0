import type { ReactNode } from "react";
import { SelectField } from "../ui/fields.tsx";
import { type GivenRole, outranks, ROLE_LABELS, type Roster } from "./team.ts";

const ROLES: GivenRole[] = ["reader", "admin"];

export const ROLE_POWERS: Record<Roster["team"]["kind"], Record<GivenRole, string>> = {
  store: {
    reader: "A reader sees the store and its content, and changes nothing.",
    admin: "An admin edits content, and invites and removes readers.",
  },
  organization: {
    reader: "A reader sees every store in the organization, and changes nothing.",
    admin: "An admin edits content in every store, adds stores that they own, and invites and removes readers.",
  },
};

interface RoleFieldProps {
  roster: Roster;
  value: GivenRole;
  onChange(role: GivenRole): void;
}

/** Offers the roles that the user may give. */
export function RoleField({ roster, value, onChange }: RoleFieldProps): ReactNode {
  const roles = ROLES.filter((role) => outranks(roster.role, role));
  return (
    <SelectField
      label="Role"
      hint={ROLE_POWERS[roster.team.kind][value]}
      options={roles.map((role) => ({ value: role, label: ROLE_LABELS[role] }))}
      value={value}
      onChange={onChange}
    />
  );
}
