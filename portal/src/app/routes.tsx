import { lazy, type ReactNode } from "react";
import { Redirect, Route, Switch } from "wouter";
import { HOME } from "../accounts/destination.ts";
import { RequireUser } from "../accounts/require-user.tsx";
import { NotFoundPage } from "./not-found-page.tsx";
import { ROOT } from "./paths.ts";
import { Shell } from "./shell.tsx";
import { type Pages, routesTo, STORE_PAGES } from "./store-pages.tsx";

/** Outside the navigation. One that needs an account wraps itself in `RequireUser`. */
const STANDALONE_PAGES: Pages = {
  "/sign-in": lazy(() => import("../accounts/sign-in-page.tsx")),
  "/sign-up": lazy(() => import("../accounts/sign-up-page.tsx")),
  "/reset-password": lazy(() => import("../accounts/reset-password-page.tsx")),
  "/choose-password": lazy(() => import("../accounts/choose-password-page.tsx")),
  "/confirm-address": lazy(() => import("../accounts/confirm-address-page.tsx")),
  "/account-deleted": lazy(() => import("../accounts/account-deleted-page.tsx")),
  "/invite/:token": lazy(() => import("../teams/invitation-page.tsx")),
};

/** Inside the navigation, for a signed-in user. */
const PORTAL_PAGES: Pages = {
  "/app/dashboard": lazy(() => import("../dashboard/portal-dashboard-page.tsx")),
  "/app/account": lazy(() => import("../accounts/own-account/account-page.tsx")),
  "/app/stores": lazy(() => import("../stores/stores-page.tsx")),
  "/app/organizations": lazy(() => import("../teams/organizations/organizations-page.tsx")),
  "/app/organizations/:slug": lazy(() => import("../teams/organizations/organization-page.tsx")),
};

export function Routes(): ReactNode {
  return (
    <Switch>
      {routesTo(STANDALONE_PAGES)}
      <Route path={/^\/(app\/?)?$/}>
        <Redirect to={HOME} replace />
      </Route>
      <Route path="/app/*">
        <RequireUser>
          <Shell>
            <Switch>
              {routesTo(PORTAL_PAGES)}
              {routesTo(STORE_PAGES, ROOT)}
              <Route component={NotFoundPage} />
            </Switch>
          </Shell>
        </RequireUser>
      </Route>
      <Route>
        <main className="account-page">
          <NotFoundPage />
        </main>
      </Route>
    </Switch>
  );
}
