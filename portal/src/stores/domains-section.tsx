import { type ReactNode, useState } from "react";
import { useApiMutation } from "../backend/queries.ts";
import { Badge } from "../ui/badge.tsx";
import { Button } from "../ui/button.tsx";
import { ConfirmDialog, FormDialog } from "../ui/dialog.tsx";
import { fieldError } from "../ui/field-error.ts";
import { TextField } from "../ui/fields.tsx";
import { Section } from "../ui/section.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { toast } from "../ui/toast.tsx";
import { fullName, type StoreDetails } from "./store.ts";

export function DomainsSection({ store }: { store: StoreDetails }): ReactNode {
  const [isAdding, setAdding] = useState(false);
  const [leaving, setLeaving] = useState<string>();
  const canChange = store.role !== "reader";
  const added = store.added_domains;
  const own = store.domains.filter((name) => !added.includes(name));
  const columns: Column<string>[] = [
    {
      header: "Domain",
      cell: (name) => (
        <>
          <span translate="no">{name}</span> {name === store.domain && <Badge>Main</Badge>}
        </>
      ),
    },
    { header: "Kind", cell: (name) => (added.includes(name) ? "Added" : "The shop's own at Shopify") },
    {
      header: "Actions",
      isActions: true,
      cell: (name) =>
        canChange &&
        added.includes(name) && (
          <Button aria-label={`Remove ${name}`} onClick={() => setLeaving(name)}>
            Remove
          </Button>
        ),
    },
  ];
  return (
    <Section
      title="Domains"
      description="The editor finds this store by any of these names. The owner and admins can add up to 20."
      actions={canChange && <Button onClick={() => setAdding(true)}>Add a domain</Button>}
    >
      <Table label="Domains" columns={columns} rows={[...own, ...added]} rowKey={(name) => name} />
      {isAdding && <AddDialog store={store} onClose={() => setAdding(false)} />}
      {leaving && <RemoveDialog store={store} alias={leaving} onClose={() => setLeaving(undefined)} />}
    </Section>
  );
}

interface DomainDialogProps {
  store: StoreDetails;
  onClose(): void;
}

function AddDialog({ store, onClose }: DomainDialogProps): ReactNode {
  const [alias, setAlias] = useState("");
  const add = useApiMutation("store_domain_add", {
    onSuccess({ changed }) {
      toast(changed ? "The domain is added." : "The store has this domain already.");
      onClose();
    },
  });
  return (
    <FormDialog
      title="Add a domain"
      description={`It leads the team and the API keys of ${fullName(store)} to this store. Nothing changes on Shopify.`}
      submitLabel="Add"
      action={add}
      onSubmit={() => add.mutate({ domain: store.shopify_domain, alias })}
      onClose={onClose}
    >
      <TextField
        label="Domain"
        inputMode="url"
        autoCapitalize="none"
        spellCheck={false}
        required
        hint="A headless storefront's domain, such as shop.brand.example, or localhost for development."
        error={fieldError(add.error, "alias")}
        value={alias}
        onChange={setAlias}
      />
    </FormDialog>
  );
}

function RemoveDialog({ store, alias, onClose }: DomainDialogProps & { alias: string }): ReactNode {
  const remove = useApiMutation("store_domain_remove", {
    onSuccess({ changed }) {
      toast(changed ? "The domain is removed." : "The domain had been removed already.");
      onClose();
    },
  });
  return (
    <ConfirmDialog
      title={`Remove ${alias}?`}
      description="The editor, and any program that uses this name, will no longer find the store by it."
      submitLabel="Remove domain"
      action={remove}
      onSubmit={() => remove.mutate({ domain: store.shopify_domain, alias })}
      onClose={onClose}
    >
      {alias === store.domain && <p>It is the store's main domain. {store.shopify_domain} will take its place.</p>}
    </ConfirmDialog>
  );
}
