import type { ReactNode } from "react";

interface JobProgressProps {
  label: string;
  isWaiting: boolean;
  /** From 0 to 1. Shopify does not say how long a list is, so a reading has none. */
  share?: number;
}

export function JobProgress({ label, isWaiting, share }: JobProgressProps): ReactNode {
  return (
    <div className="transfer-progress">
      <p>{label}</p>
      <progress aria-label={label} value={share} />
      <p className="muted" role="status">
        {isWaiting
          ? "Waiting, as only so many requests are allowed a minute. It goes on by itself."
          : "Keep this page open."}
      </p>
    </div>
  );
}
