import type { ReactNode } from "react";
import { Link } from "wouter";
import { pagePath, storePath } from "../../app/paths.ts";
import type { Answer } from "../../backend/api.ts";
import { organizationPath } from "../../teams/organizations/organization.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";

export type Owned = Answer<"account_get">["owned"];

/** What keeps an account from being deleted, with the way to let go of each. */
export function HandOverDialog({ owned, onClose }: { owned: Owned; onClose(): void }): ReactNode {
  return (
    <Dialog
      title="First, hand over what you own"
      description="Your account can be deleted once none of these would be left without an owner."
      onClose={onClose}
    >
      {owned.stores.map(({ name, shopify_domain: shop }) => (
        <div key={shop}>
          <h3>{name}</h3>
          <p className="muted">Store · {shop}</p>
          <p>
            <Link href={pagePath("team", shop)}>Transfer it to a team member</Link>. Or remove its other members, and{" "}
            <Link href={storePath(shop, "connection")}>disconnect it</Link>.
          </p>
        </div>
      ))}
      {owned.organizations.map(({ name, slug }) => (
        <div key={slug}>
          <h3>{name}</h3>
          <p className="muted">Organization · {slug}</p>
          <p>
            <Link href={organizationPath(slug)}>Transfer or delete it</Link>.
          </p>
        </div>
      ))}
      <div className="actions end">
        <Button onClick={onClose}>Close</Button>
      </div>
    </Dialog>
  );
}
