import type { ReactNode } from "react";

interface BadgeProps {
  tone?: "neutral" | "info" | "success" | "warning" | "danger";
  children: ReactNode;
}

export function Badge({ tone = "neutral", children }: BadgeProps): ReactNode {
  return <span className={`badge tone-${tone}`}>{children}</span>;
}
