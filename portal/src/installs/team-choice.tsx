import type { ReactNode } from "react";
import type { TakeOverOffer } from "../../../supabase/functions/_shared/api/installs/take-over.ts";
import { counted } from "../ui/counted.ts";
import { RadioGroup } from "../ui/radio-group.tsx";

const LEAVES = "The store leaves its organization, whose members lose the access that it gave them.";
const inWords = new Intl.ListFormat("en-GB");

interface TeamChoiceProps {
  offer: TakeOverOffer;
  keepTeam: boolean | undefined;
  onChange(keepTeam: boolean): void;
}

/** Asked of whoever takes a store from other people. Either answer could do harm, so neither is the default. */
export function TeamChoice({ offer, keepTeam, onChange }: TeamChoiceProps): ReactNode {
  const options = [
    { value: true, label: "Keep the team", hint: ifKept(offer) },
    { value: false, label: "Remove the team", hint: ifRemoved(offer) },
  ];
  return (
    <RadioGroup label="What happens to its present team?" options={options} value={keepTeam} onChange={onChange} />
  );
}

function ifKept({ owner_hint, team, organization }: TakeOverOffer): string {
  // The former owner's invitations to admins lapse with that role, so none is promised.
  const kept = listed({ ...team, invitations: 0 });
  return sentences(
    owner_hint && `The present owner, ${owner_hint}, becomes an admin.`,
    kept && `The store keeps ${kept}.`,
    organization === "stays" && "The store stays in its organization.",
    organization === "leaves" && LEAVES,
    !owner_hint && !kept && !organization && "Nobody else has access today.",
  );
}

function ifRemoved({ owner_hint, team, organization }: TakeOverOffer): string {
  const removed = listed(team);
  return sentences(
    owner_hint && `The present owner, ${owner_hint}, loses access.`,
    removed && `The store loses ${removed}.`,
    organization && LEAVES,
    "Only you will have access.",
  );
}

function listed(team: TakeOverOffer["team"]): string {
  const counts: [number, string][] = [
    [team.members, "other member"],
    [team.invitations, "invitation"],
    [team.api_keys, "API key"],
    [team.partners, "connected app"],
    [team.domains, "added domain"],
  ];
  return inWords.format(counts.filter(([count]) => count > 0).map(([count, noun]) => counted(count, noun)));
}

function sentences(...parts: (string | false | null)[]): string {
  return parts.filter(Boolean).join(" ");
}
