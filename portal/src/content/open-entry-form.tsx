import { type ReactNode, useEffect, useState } from "react";
import { useLocation } from "wouter";
import type { MetaobjectHandle } from "../../../supabase/functions/_shared/api/content/entries.ts";
import { Button } from "../ui/button.tsx";
import { fieldError } from "../ui/field-error.ts";
import { TextField } from "../ui/fields.tsx";
import { Form } from "../ui/form.tsx";
import { Section } from "../ui/section.tsx";
import { contentPath } from "./content-path.ts";

const EXACT_TEXT = { required: true, autoCapitalize: "none", spellCheck: false };

interface OpenEntryFormProps {
  domain: string;
  opened: MetaobjectHandle;
  error: Error | null;
}

export function OpenEntryForm({ domain, opened, error }: OpenEntryFormProps): ReactNode {
  const [, navigate] = useLocation();
  const [type, setType] = useState(opened.type);
  const [handle, setHandle] = useState(opened.handle);

  useEffect(() => {
    setType(opened.type);
    setHandle(opened.handle);
  }, [opened.type, opened.handle]);

  return (
    <Section
      title="Open an entry"
      description="Its type and handle are in your Shopify admin, under Content, Metaobjects."
    >
      <Form onSubmit={() => navigate(contentPath(domain, { type: type.trim(), handle: handle.trim() }))}>
        <div className="field-row">
          <TextField
            {...EXACT_TEXT}
            label="Type"
            error={fieldError(error, "handle.type")}
            value={type}
            onChange={setType}
          />
          <TextField
            {...EXACT_TEXT}
            label="Handle"
            error={fieldError(error, "handle.handle")}
            value={handle}
            onChange={setHandle}
          />
          <Button type="submit">Open</Button>
        </div>
      </Form>
    </Section>
  );
}
