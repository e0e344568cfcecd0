import { useMutation } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link, useLocation, useParams } from "wouter";
import { AccountLayout } from "../accounts/account-layout.tsx";
import { HOME } from "../accounts/destination.ts";
import { RequireUser } from "../accounts/require-user.tsx";
import { useUser } from "../accounts/session.ts";
import { type Answer, api, KustomizerError } from "../backend/api.ts";
import { auth } from "../backend/auth.ts";
import { queryClient, useApiQuery } from "../backend/queries.ts";
import { storePath } from "../stores/store.ts";
import { Button } from "../ui/button.tsx";
import { Facts } from "../ui/facts.tsx";
import { Form } from "../ui/form.tsx";
import { Notice } from "../ui/notice.tsx";
import { QueryView } from "../ui/query-view.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { toast } from "../ui/toast.tsx";
import { organizationPath } from "./organizations/organization.ts";
import { ROLE_POWERS } from "./role-field.tsx";
import { ROLE_LABELS } from "./team.ts";

/** The refusals that trying again would not change. */
const DEAD_ENDS = ["INVITATION_NOT_FOUND", "INVITATION_EXPIRED", "INVITATION_FOR_ANOTHER_EMAIL", "USER_ALREADY_MEMBER"];

export default function InvitationPage(): ReactNode {
  return (
    <RequireUser>
      <Invitation />
    </RequireUser>
  );
}

function Invitation(): ReactNode {
  const { token } = useParams<{ token: string }>();
  const query = useApiQuery("invitation_get", { token });
  const refusal = query.error instanceof KustomizerError && DEAD_ENDS.includes(query.error.reason) && query.error;
  const team = !refusal && query.data?.team;
  return (
    <AccountLayout
      title={team ? "Join the team" : "Invitation"}
      description={`You are signed in as ${useUser()?.email}.`}
      footer={<Link href={HOME}>Go to your dashboard</Link>}
    >
      {refusal ? (
        <>
          <Notice tone="warning">{refusal.message}</Notice>
          {refusal.reason === "INVITATION_FOR_ANOTHER_EMAIL" && (
            <Button variant="primary" onClick={() => auth.signOut({ scope: "local" })}>
              Use another account
            </Button>
          )}
        </>
      ) : (
        <QueryView query={query}>{(invitation) => <AcceptForm token={token} invitation={invitation} />}</QueryView>
      )}
    </AccountLayout>
  );
}

function AcceptForm({ token, invitation }: { token: string; invitation: Answer<"invitation_get"> }): ReactNode {
  const { team, role } = invitation;
  const [, navigate] = useLocation();
  const accept = useMutation({
    mutationFn: async () => pathTo((await api.call("invitation_accept", { token })).team),
    onSuccess(path) {
      toast(`You have joined ${team.name}.`);
      navigate(path, { replace: true });
      queryClient.removeQueries();
    },
  });
  return (
    <Form onSubmit={accept.mutate} error={accept.error}>
      <Facts
        facts={{
          [team.kind === "store" ? "Store" : "Organization"]: team.name,
          Domain: team.domain !== team.name && team.domain,
          "Invited by": invitation.invited_by,
          Role: ROLE_LABELS[role],
          "Open until": <Timestamp value={invitation.expires_at} dateOnly />,
        }}
      />
      {role !== "owner" && <p className="muted">{ROLE_POWERS[team.kind][role]}</p>}
      <Button type="submit" variant="primary" pending={accept.isPending}>
        Accept invitation
      </Button>
    </Form>
  );
}

/** An invitation gives only a store's main domain, which another of the user's stores may have added. */
async function pathTo({ domain, slug }: Answer<"invitation_accept">["team"]): Promise<string> {
  if (!domain) return organizationPath(slug ?? "");
  const answer = await api.call("owner_store_connections_get", { domains: [domain] }).catch(() => undefined);
  const store = answer?.connections.find((each) => each.domain === domain);
  return store ? storePath(store.shopify_domain) : HOME;
}
