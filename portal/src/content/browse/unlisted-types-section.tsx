import { type ReactNode, useState } from "react";
import { useLocation } from "wouter";
import { InstallLink } from "../../installs/install-link.tsx";
import type { StoreSummary } from "../../stores/store.ts";
import { Button } from "../../ui/button.tsx";
import { TextField } from "../../ui/fields.tsx";
import { Form } from "../../ui/form.tsx";
import { Section } from "../../ui/section.tsx";
import { contentPath } from "../content-path.ts";

/** For a shop that has not granted `read_metaobject_definitions`, or has more types than one list holds. */
export function UnlistedTypesSection({ store: { shopify_domain: domain, role } }: { store: StoreSummary }): ReactNode {
  const [, navigate] = useLocation();
  const [type, setType] = useState("");
  return (
    <Section
      title="Some types may be missing"
      description="Kustomizer lists up to 500 types, if the shop allows it. To allow it, and see their fields' names too, the store's owner can reconnect it on Shopify."
      actions={role === "owner" && <InstallLink shop={domain} variant="secondary" />}
    >
      <Form onSubmit={() => navigate(contentPath(domain, { type: type.trim() }))}>
        <div className="field-row">
          <TextField
            label="Open another type"
            hint="As your Shopify admin spells it under Content, Metaobjects, such as size_chart."
            required
            pattern="\s*(\$app:[\w\-]+|[\w\-]{3,})\s*"
            title="Three or more letters, digits, - or _"
            autoCapitalize="none"
            spellCheck={false}
            value={type}
            onChange={setType}
          />
          <Button type="submit">Open</Button>
        </div>
      </Form>
    </Section>
  );
}
