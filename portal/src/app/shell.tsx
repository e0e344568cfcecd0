import { LogOut, Menu, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Link, useLocation } from "wouter";
import { AccountLink } from "../accounts/account-link.tsx";
import { signOut, useUser } from "../accounts/session.ts";
import { useCurrentStore } from "../stores/current-store.ts";
import { StoreSwitcher } from "../stores/store-switcher.tsx";
import { Brand } from "../ui/brand.tsx";
import { Button } from "../ui/button.tsx";
import { Footer } from "../ui/footer.tsx";
import { ACCOUNT_NAVIGATION, currentItem, type NavigationItem, storeNavigation } from "./navigation.ts";
import { PageFrame } from "./page-frame.tsx";
import { Viewer } from "./viewer.ts";

/** The portal's navigation, around a page. */
export function Shell({ children }: { children: ReactNode }): ReactNode {
  const [path] = useLocation();
  const user = useUser();
  const [isMenuOpen, setMenuOpen] = useState(false);
  const { shop } = useCurrentStore();
  const storeItems = storeNavigation(shop);
  const current = currentItem([...storeItems, ...ACCOUNT_NAVIGATION], path);

  function link(item: NavigationItem): ReactNode {
    const { href, label, icon: Icon } = item;
    return (
      <Link
        key={label}
        href={href}
        aria-current={item === current ? "page" : undefined}
        onClick={() => setMenuOpen(false)}
      >
        <Icon /> {label}
      </Link>
    );
  }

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
          <StoreSwitcher />
          <div id="menu" className="sidebar-menu" data-open={isMenuOpen}>
            <nav aria-label="Main">
              {storeItems.map(link)}
              <hr />
              {ACCOUNT_NAVIGATION.map(link)}
            </nav>
            <div className="sidebar-account">
              <AccountLink onClick={() => setMenuOpen(false)} />
              <Button variant="quiet" icon={LogOut} onClick={() => signOut("here")}>
                Sign out
              </Button>
            </div>
          </div>
        </div>
      </header>
      <Viewer value={user?.id ?? ""}>
        <PageFrame footer={<Footer />}>{children}</PageFrame>
      </Viewer>
    </div>
  );
}
