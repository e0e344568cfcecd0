import { LoaderCircle } from "lucide-react";
import type { ReactNode } from "react";

export function Loading(): ReactNode {
  return (
    <p className="loading muted" role="status">
      <LoaderCircle className="spinner" /> Loading…
    </p>
  );
}
