import type { Answer } from "../backend/api.ts";

export type Partner = Answer<"store_partner_list">["partners"][number];

const ACCESS = { READ_ONLY: "read", READ_WRITE: "read and change" };

/** What the merchant has agreed to, or would. */
export function accessText({ permission, receives_changes, status }: Partner, storeName: string): string {
  const isActive = status === "active";
  const access =
    permission && `${isActive ? "Can" : "Will be able to"} ${ACCESS[permission]} the content of ${storeName}.`;
  const changes =
    receives_changes &&
    `${isActive ? "Gets" : "Will get"} a copy of each entry that is saved${permission ? "" : ` in ${storeName}`}.`;
  const neither = `${isActive ? "Has" : "Will have"} no access to the content of ${storeName}.`;
  return [access, changes].filter(Boolean).join(" ") || neither;
}

/** Whether its state is likely to change within seconds. */
export function isUnsettled({ connecting, deliveries }: Partner): boolean {
  return connecting || (deliveries.waiting > 0 && deliveries.failures === 0);
}
