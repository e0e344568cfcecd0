import { type ReactNode, useEffect, useRef } from "react";
import { useLocation } from "wouter";
import { PageBoundary } from "./page-boundary.tsx";

export function PageFrame({ footer, children }: { footer: ReactNode; children: ReactNode }): ReactNode {
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);

  // As after a full page load, the keyboard and screen readers start from the top of the new page.
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    main.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [path]);

  return (
    <main id="main" ref={main} tabIndex={-1} className="page stack">
      <PageBoundary key={path}>{children}</PageBoundary>
      {footer}
    </main>
  );
}
