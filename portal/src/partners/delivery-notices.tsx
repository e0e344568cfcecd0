import type { ReactNode } from "react";
import { serverNow } from "../backend/server-clock.ts";
import { counted } from "../ui/counted.ts";
import { Notice } from "../ui/notice.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import type { Partner } from "./partner.ts";

const WAITING = {
  approved: "Your approval has not reached the app yet",
  disconnect: "The app has no access, but has not been told yet",
  sync: "Your latest changes have not reached the app yet",
};

const ABANDONED = {
  approved: "Your approval never reached the app. Disconnect it, and connect it again.",
  disconnect: "The app could not be told that it is disconnected. It has no access all the same.",
  sync: "Some changes never reached the app. Save those entries again to send them.",
};

/** What we could not tell the partner: what is still being tried, and what was given up. */
export function DeliveryNotices({ partner }: { partner: Partner }): ReactNode {
  const { waiting, next_event, next_attempt_at, failures, last_failure, abandoned } = partner.deliveries;
  const isLater = next_attempt_at !== null && Date.parse(next_attempt_at) > serverNow() + 60_000;
  return (
    <>
      {next_event && failures > 0 && (
        <Notice tone="warning" title={WAITING[next_event]}>
          {last_failure} We have made {counted(failures, "attempt")}
          {waiting > 1 && `, with ${counted(waiting, "update")} waiting`}. The next is{" "}
          {isLater ? <Timestamp value={next_attempt_at} /> : "due shortly"}.
        </Notice>
      )}
      {abandoned && (
        <Notice tone="warning" title="We stopped trying after three days">
          {ABANDONED[abandoned.event]} (<Timestamp value={abandoned.at} dateOnly />)
        </Notice>
      )}
    </>
  );
}
