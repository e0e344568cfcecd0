import type { ReactNode } from "react";
import { Link, useSearchParams } from "wouter";
import { Onboarding, OnboardingActions } from "../installs/onboarding.tsx";
import { useSync } from "../installs/sync-button.tsx";
import { isWorking, type StoreSummary } from "../stores/store.ts";
import { StoreTable } from "../stores/store-table.tsx";
import { ButtonLink } from "../ui/button.tsx";
import { PageHeader } from "../ui/page-header.tsx";
import { Section } from "../ui/section.tsx";

const MAX_SHOWN = 6;

export default function DashboardPage(): ReactNode {
  const isNew = useSearchParams()[0].get("onboarding") === "shopify";
  const sync = useSync();
  return (
    <>
      <PageHeader
        title={isNew ? "Welcome to Kustomizer" : "Dashboard"}
        description={isNew ? "Your account is ready." : "Your stores, and how they stand with Shopify."}
        actions={<OnboardingActions sync={sync} />}
      />
      <Onboarding sync={sync}>{(stores) => <Overview stores={stores} />}</Onboarding>
    </>
  );
}

function Overview({ stores }: { stores: StoreSummary[] }): ReactNode {
  const working = stores.filter(isWorking);
  const broken = stores.filter((store) => !isWorking(store));
  return (
    <>
      <div className="figures">
        <Figure label="All stores" count={stores.length} href="/app/stores" />
        <Figure label="Working" count={working.length} href="/app/stores?status=connected" />
        <Figure label="Need attention" count={broken.length} href="/app/stores?status=attention" />
      </div>
      <Section
        title="Your stores"
        actions={stores.length > MAX_SHOWN && <ButtonLink href="/app/stores">See all</ButtonLink>}
      >
        <StoreTable stores={[...broken, ...working].slice(0, MAX_SHOWN)} />
      </Section>
    </>
  );
}

function Figure({ label, count, href }: { label: string; count: number; href: string }): ReactNode {
  return (
    <Link href={href} className="card">
      <small>{label}</small>
      <span className="figure">{count.toLocaleString()}</span>
    </Link>
  );
}
