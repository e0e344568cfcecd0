import { type ReactNode, useEffect } from "react";
import { useApiQuery } from "../../backend/queries.ts";
import { PageHeader } from "../../ui/page-header.tsx";
import { QueryView } from "../../ui/query-view.tsx";
import { showOwnName } from "../own-name.ts";
import { AddressSection } from "./address-section.tsx";
import { DeleteSection } from "./delete-section.tsx";
import { DevicesSection } from "./devices-section.tsx";
import { NameSection } from "./name-section.tsx";
import { PasswordSection } from "./password-section.tsx";

export default function AccountPage(): ReactNode {
  const query = useApiQuery("account_get", {});
  const latestName = query.data?.name;

  useEffect(() => {
    if (latestName !== undefined) showOwnName(latestName);
  }, [latestName]);

  return (
    <>
      <PageHeader title="Your account" />
      <QueryView query={query}>
        {({ name, email, owned }) => (
          <>
            <NameSection name={name} />
            <AddressSection email={email} />
            <PasswordSection email={email} />
            <DevicesSection />
            <DeleteSection email={email} owned={owned} />
          </>
        )}
      </QueryView>
    </>
  );
}
