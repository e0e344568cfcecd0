import { Blocks } from "lucide-react";
import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import type { Body } from "../backend/api.ts";
import { mayHaveHappened } from "../backend/api.ts";
import { useApiMutation } from "../backend/queries.ts";
import { fullName, type StoreSummary } from "../stores/store.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { ConfirmDialog } from "../ui/dialog.tsx";
import { ErrorNotice } from "../ui/error-notice.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { toast } from "../ui/toast.tsx";
import { DeliveryNotices } from "./delivery-notices.tsx";
import { accessText, type Partner } from "./partner.ts";

type Decision = Body<"store_partner_decide">["decision"];

const ENDINGS: Partial<Record<Partner["status"], string>> = {
  rejected: "Rejected",
  disconnected: "Disconnected",
  expired: "Request expired",
};

/** The page keeps it, since a row starts afresh when its status moves it to another section. */
export interface Outcome {
  about: Partner;
  error: Error | null;
}

interface PartnerRowProps {
  store: StoreSummary;
  partner: Partner;
  /** The page's last decision, if it was about this partner. */
  outcome: Outcome | undefined;
  onOutcome(outcome: Outcome | undefined): void;
}

export function PartnerRow({ store, partner, outcome, onOutcome }: PartnerRowProps): ReactNode {
  const { partner_id, name, status, connecting, permission, receives_changes } = partner;
  const nameId = useId();
  const heading = useRef<HTMLHeadingElement>(null);
  const [isConfirming, setConfirming] = useState(false);
  const decide = useApiMutation("store_partner_decide", {
    onSuccess(answer, { decision }) {
      setConfirming(false);
      onOutcome({ about: partner, error: null });
      if (answer.status === "active") toast(`${name} is connected.`);
      else if (decision === "reject") toast(`The request from ${name} is rejected.`);
      else if (status === "active") toast(`${name} is disconnected.`);
    },
  });

  const error = outcome?.error ?? null;
  // The list says what became of a decision whose answer was lost.
  const hasArrived = mayHaveHappened(error) && outcome?.about.status !== status;

  function send(decision: Decision): void {
    const grants = decision === "approve" || decision === "connect";
    const shown = grants ? { status, permission, receives_changes } : { status };
    onOutcome(undefined);
    decide.mutate(
      { domain: store.shopify_domain, partner_id, decision, shown },
      { onError: (failure) => onOutcome({ about: partner, error: failure }) },
    );
  }

  // A decision moves the row to another section, and the button that had the focus is gone.
  useEffect(() => {
    if (outcome && document.activeElement === document.body) heading.current?.focus();
  }, [outcome]);

  function button(decision: Decision, label: string, variant?: "primary"): ReactNode {
    return (
      <Button
        variant={variant}
        aria-describedby={nameId}
        disabled={decide.isPending}
        pending={decide.isPending && decide.variables.decision === decision}
        onClick={() => (status === "active" ? setConfirming(true) : send(decision))}
      >
        {label}
      </Button>
    );
  }

  function actions(): ReactNode {
    if (status === "active") return button("disconnect", "Disconnect");
    if (connecting) return button("disconnect", "Cancel");
    if (status !== "pending_merchant_approval") return button("connect", "Connect");
    return (
      <>
        {button("reject", "Reject")}
        {button("approve", "Approve", "primary")}
      </>
    );
  }

  return (
    <li className="stack">
      <div className="partner">
        <span className="partner-logo">{partner.logo ? <img src={partner.logo} alt="" /> : <Blocks />}</span>
        <div>
          <div className="actions">
            <h3 id={nameId} ref={heading} tabIndex={-1}>
              {name}
            </h3>
            {connecting ? (
              <Badge tone="info">Waiting for the app</Badge>
            ) : (
              ENDINGS[status] && <Badge>{ENDINGS[status]}</Badge>
            )}
          </div>
          <p>{accessText(partner, fullName(store))}</p>
          <Dates partner={partner} />
        </div>
        <div className="actions">{actions()}</div>
      </div>
      {!isConfirming && <ErrorNotice error={hasArrived ? null : error} />}
      <DeliveryNotices partner={partner} />
      {isConfirming && (
        <ConfirmDialog
          title={`Disconnect ${name}?`}
          description="It loses its access at once, and is sent no more changes. It keeps whatever it has copied already. You can connect it again later."
          submitLabel="Disconnect"
          action={decide}
          onSubmit={() => send("disconnect")}
          onClose={() => setConfirming(false)}
        />
      )}
    </li>
  );
}

function Dates({ partner: { status, connected_at, request_expires_at } }: { partner: Partner }): ReactNode {
  const date = status === "pending_merchant_approval" ? request_expires_at : connected_at;
  if (!date) return null;
  return (
    <p className="muted">
      {status === "active" ? "Connected on" : "The request expires on"} <Timestamp value={date} dateOnly />
    </p>
  );
}
