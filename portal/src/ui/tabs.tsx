import type { ReactNode } from "react";
import { Link } from "wouter";

interface TabsProps {
  label: string;
  tabs: { href: string; label: string; isCurrent: boolean }[];
}

/** The sections of a page, each with an address of its own. */
export function Tabs({ label, tabs }: TabsProps): ReactNode {
  return (
    <nav className="tabs" aria-label={label}>
      {tabs.map(({ href, label, isCurrent }) => (
        <Link key={href} href={href} aria-current={isCurrent ? "page" : undefined}>
          {label}
        </Link>
      ))}
    </nav>
  );
}
