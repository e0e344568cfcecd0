import { lazy, type ReactNode, useEffect, useState } from "react";
import { Link, matchRoute, Redirect, Route, Switch, useLocation, useRouter } from "wouter";
import { storeNamedIn } from "../../../hosting/paths.ts";
import { lazyPart } from "../../app/lazy-part.tsx";
import { storeNavigation } from "../../app/navigation.ts";
import { PageFrame } from "../../app/page-frame.tsx";
import { pagePath, ROOT } from "../../app/paths.ts";
import { routesTo, STORE_PAGES } from "../../app/store-pages.tsx";
import { Viewer } from "../../app/viewer.ts";
import { KustomizerError } from "../../backend/api.ts";
import { HoldNotice } from "../../stores/hold-notice.tsx";
import { RemovedNotice } from "../../stores/removed-notice.tsx";
import { useStores } from "../../stores/store.ts";
import { ErrorNotice } from "../../ui/error-notice.tsx";
import { Footer } from "../../ui/footer.tsx";
import { Loading } from "../../ui/loading.tsx";
import { OutsideLink } from "../../ui/outside-link.tsx";
import { PageHeader } from "../../ui/page-header.tsx";
import { InstallLink } from "../install-link.tsx";
import { type Session, useSession } from "./session.tsx";

const NoAccessPage = lazy(() => import("./no-access-page.tsx"));
const TakeOverSection = lazy(() => import("./take-over-section.tsx"));

const PAGES = { "/dashboard": lazyPart(() => import("../../dashboard/dashboard-page.tsx")), ...STORE_PAGES };

/** The portal's pages about one store, inside its shop's admin. It uses no account, cookie or Auth. */
export function EmbeddedApp(): ReactNode {
  const { data: session, error, refetch, isFetching } = useSession();
  const failure = (
    <ErrorNotice
      title="Kustomizer could not open"
      error={error}
      onRetry={refetch}
      retrying={isFetching}
      remedy={consentFor(error)}
    />
  );
  usePreloadedPage();
  // No other call starts before this answer. Each would exchange a token of its own for a person who is not yet known.
  if (session) return <Opened session={session} failure={failure} />;
  return (
    <PageFrame footer={error && <Footer />}>
      {error ? <PageHeader title="Kustomizer" /> : <Loading />}
      {failure}
    </PageFrame>
  );
}

function consentFor(error: Error | null): ReactNode {
  if (!(error instanceof KustomizerError) || error.reason !== "SHOPIFY_SCOPES_MISSING") return null;
  const shop = storeNamedIn(location.pathname, new URLSearchParams(location.search));
  return <InstallLink shop={shop} label="Approve on Shopify" />;
}

function Opened({ session, failure }: { session: Session; failure: ReactNode }): ReactNode {
  const { shopify_domain: shop, role, held, can_take_over, email } = session;
  const [path] = useLocation();
  const [hadRole, setHadRole] = useState(false);
  if (role && !hadRole) setHadRole(true);
  useFollowStanding(session);

  if (!role) {
    return (
      <PageFrame footer={<Footer />}>
        {failure}
        <NoAccessPage session={session} />
        {hadRole && <RemovedNotice name={session.name} />}
      </PageFrame>
    );
  }
  const portal = <OutsideLink href={`/app/dashboard?store=${shop}`}>Open the portal</OutsideLink>;
  return (
    <Viewer value={email ?? ""}>
      <ui-nav-menu translate={false}>
        <Link href={pagePath("dashboard", shop)} rel="home">
          Kustomizer
        </Link>
        {storeNavigation(shop).map(({ href, label }) => (
          <Link key={label} href={href}>
            {label}
          </Link>
        ))}
      </ui-nav-menu>
      <PageFrame footer={<Footer>{portal}</Footer>}>
        {failure}
        {held && (can_take_over ? <TakeOverSection session={session} /> : <HoldNotice />)}
        <Switch>
          {routesTo(PAGES, ROOT)}
          <Route>
            <Redirect to={pagePath("dashboard", shop)} replace />
          </Route>
        </Switch>
        {can_take_over && !held && path === pagePath("dashboard") && <TakeOverSection session={session} />}
      </PageFrame>
    </Viewer>
  );
}

/** Loads the page's code while the session is on its way. */
function usePreloadedPage(): void {
  const { parser } = useRouter();
  useEffect(() => {
    for (const [pattern, Page] of Object.entries(PAGES)) {
      if (matchRoute(parser, ROOT + pattern, location.pathname)[0]) Page.preload();
    }
  }, [parser]);
}

/** Asks for the session again when the person joins, leaves or changes role, or a hold begins or ends. */
function useFollowStanding({ role, held }: Session): void {
  const { refetch } = useSession();
  const stores = useStores().data?.connections;
  const isOutdated =
    stores !== undefined && (stores[0] ? stores[0].role !== role || stores[0].held !== held : role !== null);
  useEffect(() => {
    if (isOutdated) void refetch({ cancelRefetch: false });
  }, [isOutdated, refetch]);
}
