import { LogOut, Menu, X } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Link, useLocation } from "wouter";
import { useUser } from "../accounts/session.ts";
import { auth } from "../backend/auth.ts";
import { Brand } from "../ui/brand.tsx";
import { Button } from "../ui/button.tsx";
import { NAVIGATION } from "./navigation.ts";
import { PageBoundary } from "./page-boundary.tsx";

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const [path] = useLocation();
  const email = useUser()?.email;
  const [isMenuOpen, setMenuOpen] = useState(false);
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
    <div className="shell">
      <header className="sidebar">
        <div>
          <a className="skip-link button" href="#main">
            Skip to content
          </a>
          <div className="sidebar-top">
            <Brand />
            <Button
              variant="quiet"
              icon={isMenuOpen ? X : Menu}
              aria-expanded={isMenuOpen}
              aria-controls="menu"
              onClick={() => setMenuOpen(!isMenuOpen)}
            >
              Menu
            </Button>
          </div>
          <div id="menu" className="sidebar-menu" data-open={isMenuOpen}>
            <nav aria-label="Main">
              {NAVIGATION.map(({ path: href, label, icon: Icon }) => (
                <Link
                  key={href}
                  href={href}
                  aria-current={`${path}/`.startsWith(`${href}/`) ? "page" : undefined}
                  onClick={() => setMenuOpen(false)}
                >
                  <Icon /> {label}
                </Link>
              ))}
            </nav>
            <div className="sidebar-account">
              <p className="muted" title={email}>
                {email}
              </p>
              <Button variant="quiet" icon={LogOut} onClick={() => auth.signOut({ scope: "local" })}>
                Sign out
              </Button>
            </div>
          </div>
        </div>
      </header>
      <main id="main" ref={main} tabIndex={-1} className="page stack">
        <PageBoundary key={path}>{children}</PageBoundary>
      </main>
    </div>
  );
}
