import { ExternalLink } from "lucide-react";
import type { ReactNode } from "react";
import { KustomizerError } from "../../../../client/index.ts";
import { leadingTo } from "../../accounts/destination.ts";
import { ConnectionBadge } from "../../stores/connection-badge.tsx";
import { HoldNotice } from "../../stores/hold-notice.tsx";
import { ROLE_LABELS } from "../../teams/team.ts";
import { Button } from "../../ui/button.tsx";
import { CopySecret } from "../../ui/copy-secret.tsx";
import { Facts } from "../../ui/facts.tsx";
import { Loading } from "../../ui/loading.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Section } from "../../ui/section.tsx";
import { type Session, useSession } from "./session.ts";
import { TakeOverSection } from "./take-over-section.tsx";

/** What a merchant sees inside Shopify's admin. It uses no portal account, and so none of `backend/`. */
export function EmbeddedPage({ supabaseUrl }: { supabaseUrl: string }): ReactNode {
  const { data: session, error, refetch } = useSession(supabaseUrl);
  return (
    <main className="page stack">
      <div className="actions">
        <h1>{session?.name ?? "Kustomizer"}</h1>
        {session && <ConnectionBadge store={session} />}
      </div>
      {session ? (
        <StoreView supabaseUrl={supabaseUrl} session={session} />
      ) : error ? (
        <Failure error={error} onRetry={refetch} />
      ) : (
        <Loading />
      )}
    </main>
  );
}

function Failure({ error, onRetry }: { error: Error; onRetry(): unknown }): ReactNode {
  return (
    <Notice
      tone="danger"
      title="Kustomizer could not open"
      actions={<Button onClick={() => onRetry()}>Try again</Button>}
    >
      <p>{error.message}</p>
      {error instanceof KustomizerError && error.requestId && <small>Reference for support: {error.requestId}</small>}
    </Notice>
  );
}

function StoreView({ supabaseUrl, session }: { supabaseUrl: string; session: Session }): ReactNode {
  const { domain, shopify_domain, email, role, message, api_key, connected, held, can_take_over } = session;
  return (
    <>
      {held && !can_take_over && <HoldNotice />}
      {!connected && (
        <Notice tone="warning" title="This store was disconnected by its owner">
          Nobody can read or save its content through Kustomizer until its owner opens this app, or reconnects it in the
          portal.
        </Notice>
      )}
      {message && (
        <Notice tone="warning" title="You have no access yet">
          {message}
        </Notice>
      )}
      {can_take_over && <TakeOverSection supabaseUrl={supabaseUrl} session={session} />}
      {api_key && (
        <Section title="Your first API key" description="It lets a program read and write this store's content.">
          <CopySecret
            label="API key"
            value={api_key}
            hint="Copy it now, because it is shown only once. You can create and revoke keys in the portal."
          />
        </Section>
      )}
      {role && <PortalSection session={session} />}
      <Section title="Store">
        <Facts
          facts={{
            Shop: shopify_domain,
            Domain: domain !== shopify_domain && domain,
            "Your email": email,
            "Your role": role ? ROLE_LABELS[role] : "None",
          }}
        />
      </Section>
    </>
  );
}

/** The portal refuses to be framed, so its links open a new tab. */
function PortalSection({ session: { shopify_domain, email, role } }: { session: Session }): ReactNode {
  const storePage = `/app/stores/${shopify_domain}`;
  const purpose = role === "owner" ? "Manage content, your team, API keys and credits." : "See content and activity.";
  return (
    <Section title="Kustomizer Portal" description={`${purpose} Sign in, or create your account, as ${email}.`}>
      <div className="actions">
        <a className="button primary" href={storePage} target="_blank" rel="noopener">
          <ExternalLink /> Open the portal
        </a>
        <a className="button" href={leadingTo("/sign-up", storePage)} target="_blank" rel="noopener">
          Create an account
        </a>
      </div>
    </Section>
  );
}
