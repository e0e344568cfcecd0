import type { ReactNode } from "react";
import { Button } from "./button.tsx";

interface PaginationProps {
  /** From 1. */
  page: number;
  pageSize: number;
  total: number;
  onChange(page: number): void;
}

export function Pagination({ page, pageSize, total, onChange }: PaginationProps): ReactNode {
  if (total <= pageSize) return null;
  const [first, last] = [(page - 1) * pageSize + 1, Math.min(page * pageSize, total)];
  return (
    <nav className="heading" aria-label="Pages">
      <p className="muted" role="status">
        {first.toLocaleString()}–{last.toLocaleString()} of {total.toLocaleString()}
      </p>
      <div className="actions">
        <Button disabled={page === 1} onClick={() => onChange(page - 1)}>
          Previous
        </Button>
        <Button disabled={last === total} onClick={() => onChange(page + 1)}>
          Next
        </Button>
      </div>
    </nav>
  );
}
