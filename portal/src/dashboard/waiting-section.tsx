import { Blocks, KeyRound, TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { pagePath } from "../app/paths.ts";
import { useApiQuery } from "../backend/queries.ts";
import { InstallLink } from "../installs/install-link.tsx";
import { type StoreDetails, type StoreSummary, useStores } from "../stores/store.ts";
import { byUrgency, needsAttention, PROBLEM_LABELS, problemsOf } from "../stores/store-state.ts";
import { ReceivedInvitation } from "../teams/received-invitation.tsx";
import { ButtonLink } from "../ui/button.tsx";
import { counted } from "../ui/counted.ts";
import { ErrorNotice } from "../ui/error-notice.tsx";
import { Section } from "../ui/section.tsx";
import { Task } from "../ui/task.tsx";

const MAX_OF_A_KIND = 5;

interface WaitingSectionProps {
  /** Its own problems are said above, at length. */
  current?: StoreSummary;
  details?: StoreDetails;
}

/** What waits for this person, in any of their stores. It shows nothing if nothing does. */
export function WaitingSection({ current, details }: WaitingSectionProps): ReactNode {
  const { data, error, refetch, isFetching } = useApiQuery("invitation_list", {});
  const stores = useStores().data?.connections ?? [];
  const others = stores.filter((store) => store.shopify_domain !== current?.shopify_domain);
  const asked = [...(current ? [current] : []), ...others].filter(
    (store) => store.partner_requests > 0 && store.role !== "reader",
  );
  const troubled = others.filter(needsAttention).sort(byUrgency);
  const invitations = data?.invitations ?? [];
  const lacksTypes = details !== undefined && cannotListTypes(details);
  if (invitations.length + asked.length + troubled.length === 0 && !lacksTypes && !error) return null;

  return (
    <Section title="Waiting for you">
      <ErrorNotice error={error} onRetry={refetch} retrying={isFetching} />
      <ul className="tasks">
        {asked.slice(0, MAX_OF_A_KIND).map(({ shopify_domain: shop, name, partner_requests: count }) => (
          <Task
            key={`request ${shop}`}
            icon={Blocks}
            title={`${count === 1 ? "An app asks" : `${counted(count, "app")} ask`} to connect to ${name}`}
            action={<ButtonLink href={pagePath("integrations", shop)}>Review</ButtonLink>}
          />
        ))}
        {troubled.slice(0, MAX_OF_A_KIND).map((store) => (
          <Task
            key={store.shopify_domain}
            icon={TriangleAlert}
            title={store.name}
            action={<ButtonLink href={pagePath("dashboard", store.shopify_domain)}>View</ButtonLink>}
          >
            <p className="muted">
              {problemsOf(store)
                .map((problem) => PROBLEM_LABELS[problem])
                .join(" · ")}
            </p>
          </Task>
        ))}
        {lacksTypes && (
          <Task
            icon={KeyRound}
            title="Let Kustomizer list your types of content"
            action={<InstallLink shop={details.shopify_domain} label="Approve on Shopify" variant="secondary" />}
          >
            <p className="muted">Without this permission, some types and the names of their fields are missing.</p>
          </Task>
        )}
        {invitations.map((invitation) => (
          <ReceivedInvitation key={invitation.id} invitation={invitation} />
        ))}
      </ul>
      {troubled.length > MAX_OF_A_KIND && (
        <Link href="/app/stores?status=attention">See all stores that need attention</Link>
      )}
    </Section>
  );
}

/** Installs from before we asked for it lack this permission, and work without it. */
function cannotListTypes(store: StoreDetails): boolean {
  const { role, token_kind, scopes } = store;
  const lacks = scopes?.every((scope) => !scope.endsWith("_metaobject_definitions")) ?? false;
  return lacks && role === "owner" && token_kind !== "custom_app" && !needsAttention(store);
}
