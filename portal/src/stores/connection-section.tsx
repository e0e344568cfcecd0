import { type ReactNode, useState } from "react";
import { isEmbedded } from "../backend/host.ts";
import { useApiMutation } from "../backend/queries.ts";
import { Button } from "../ui/button.tsx";
import { ConfirmDialog, FormDialog } from "../ui/dialog.tsx";
import { Facts } from "../ui/facts.tsx";
import { fieldError } from "../ui/field-error.ts";
import { TextField } from "../ui/fields.tsx";
import { Notice } from "../ui/notice.tsx";
import { Section } from "../ui/section.tsx";
import { Timestamp } from "../ui/timestamp.tsx";
import { toast } from "../ui/toast.tsx";
import { CustomAppNotice } from "./custom-app-notice.tsx";
import type { StoreDetails } from "./store.ts";

const TOKEN_KINDS: Record<NonNullable<StoreDetails["token_kind"]>, string> = {
  expiring: "Kustomizer app, renewed automatically",
  non_expiring: "Kustomizer app, with an older token that does not expire",
  custom_app: "A custom app's token",
};

export function ConnectionSection({ store }: { store: StoreDetails }): ReactNode {
  const [dialog, setDialog] = useState<"token" | "disconnect">();
  const close = (): void => setDialog(undefined);
  // In the admin, the app connects by itself, and uninstalling disconnects it.
  const actions = store.role === "owner" && !isEmbedded && (
    <>
      <Button onClick={() => setDialog("token")}>Use a custom app's token</Button>
      {store.connected && <Button onClick={() => setDialog("disconnect")}>Disconnect</Button>}
    </>
  );
  return (
    <Section title="Shopify connection" actions={actions}>
      <CustomAppNotice store={store} />
      <Facts
        facts={{
          Shop: <span translate="no">{store.shopify_domain}</span>,
          Access: store.token_kind && TOKEN_KINDS[store.token_kind],
          Permissions: store.scopes && (
            <span className="badges" translate="no">
              {store.scopes.map((scope) => (
                <code key={scope}>{scope}</code>
              ))}
            </span>
          ),
          "Connected on": store.connected && store.installed_at && <Timestamp value={store.installed_at} />,
          "Last checked": store.last_validated_at && <Timestamp value={store.last_validated_at} />,
          "Disconnected on": store.disconnected_at && <Timestamp value={store.disconnected_at} />,
        }}
      />
      {dialog === "token" && <TokenDialog store={store} onClose={close} />}
      {dialog === "disconnect" && <DisconnectDialog store={store} onClose={close} />}
    </Section>
  );
}

interface StoreDialogProps {
  store: StoreDetails;
  onClose(): void;
}

function TokenDialog({ store: { shopify_domain }, onClose }: StoreDialogProps): ReactNode {
  const [token, setToken] = useState("");
  const connect = useApiMutation("owner_shopify_credentials_upsert", {
    onSuccess() {
      toast("The token is saved.");
      onClose();
    },
  });
  return (
    <FormDialog
      title="Use a custom app's token"
      description={`It replaces Kustomizer's access to ${shopify_domain}. The app must be allowed to read and write metaobjects.`}
      submitLabel="Check and save"
      action={connect}
      onSubmit={() => connect.mutate({ domain: shopify_domain, shopify_domain, access_token: token })}
      onClose={onClose}
    >
      <Notice tone="warning" title="Your Kustomizer pages will be out of reach">
        Another app's token cannot open them. None is deleted, and they return when you switch back to the Kustomizer
        app, on this tab.
      </Notice>
      <Notice title="Only for a custom app that already exists">
        Shopify no longer lets you make one in a shop's admin, and a Dev Dashboard app's token stops working after a
        day. If you have none, install Kustomizer on Shopify instead.
      </Notice>
      <TextField
        label="Admin API access token"
        type="password"
        autoComplete="new-password"
        required
        hint="It is stored encrypted, and never shown again."
        error={fieldError(connect.error, "access_token")}
        value={token}
        onChange={setToken}
      />
    </FormDialog>
  );
}

function DisconnectDialog({ store, onClose }: StoreDialogProps): ReactNode {
  const disconnect = useApiMutation("store_disconnect", {
    onSuccess() {
      toast("The store is disconnected.");
      onClose();
    },
  });
  return (
    <ConfirmDialog
      title={`Disconnect ${store.name}?`}
      description={`We delete its Shopify access, so no member, API key or integration can read or edit its content until you reconnect it. They all stay, as do its content and history. ${store.token_kind === "custom_app" ? "The custom app's token stays valid at Shopify." : "The app stays installed on Shopify."}`}
      submitLabel="Disconnect"
      action={disconnect}
      onSubmit={() => disconnect.mutate({ domain: store.shopify_domain })}
      onClose={onClose}
    />
  );
}
