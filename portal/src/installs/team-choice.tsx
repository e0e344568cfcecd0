import type { ReactNode } from "react";
import { RadioGroup } from "../ui/radio-group.tsx";

const OPTIONS = [
  {
    value: true,
    label: "Keep the team",
    hint: "Its members, API keys and connected apps keep their access, and any former owner becomes an admin. If it is in an organization that you are not in, it leaves that.",
  },
  {
    value: false,
    label: "Remove the team",
    hint: "Only you will have access. This removes its members, any former owner, invitations, API keys, connected apps and added domains, and takes it out of its organization. Its content stays.",
  },
];

interface TeamChoiceProps {
  keepTeam: boolean | undefined;
  onChange(keepTeam: boolean): void;
}

/** Asked of whoever takes a store from other people. Either answer could do harm, so neither is the default. */
export function TeamChoice({ keepTeam, onChange }: TeamChoiceProps): ReactNode {
  return (
    <RadioGroup label="What happens to its present team?" options={OPTIONS} value={keepTeam} onChange={onChange} />
  );
}
