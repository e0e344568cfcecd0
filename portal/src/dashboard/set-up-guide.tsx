import { CircleCheck, CircleDashed } from "lucide-react";
import type { ReactNode } from "react";
import type { ListedEntry } from "../content/browse/overlay-changes.ts";
import { contentPath } from "../content/content-path.ts";
import { PAGE_TYPE } from "../content/definitions.ts";
import { ButtonLink } from "../ui/button.tsx";
import { Section } from "../ui/section.tsx";
import { Task } from "../ui/task.tsx";

interface SetUpGuideProps {
  shop: string;
  draft: ListedEntry | undefined;
  hasPageType: boolean;
}

export function SetUpGuide({ shop, draft, hasPageType }: SetUpGuideProps): ReactNode {
  const create = (
    <ButtonLink variant="primary" href={contentPath(shop, hasPageType ? { type: PAGE_TYPE, view: "new" } : {})}>
      {hasPageType ? "Create a page" : "Open content"}
    </ButtonLink>
  );
  const publish = draft && (
    <ButtonLink variant="primary" href={contentPath(shop, { type: PAGE_TYPE, handle: draft.handle })}>
      Open your draft
    </ButtonLink>
  );
  return (
    <Section
      title="Set-up guide"
      description={`${draft ? 2 : 1} of 3 steps done`}
      actions={hasPageType && !draft && <ButtonLink href={contentPath(shop)}>All content</ButtonLink>}
    >
      <ol className="tasks">
        <Task icon={CircleCheck} title="Connect your store" isDone />
        <Task
          icon={draft ? CircleCheck : CircleDashed}
          title="Create your first page"
          isDone={Boolean(draft)}
          action={!draft && create}
        >
          {!draft && <p className="muted">It starts as a draft, which shoppers cannot see.</p>}
        </Task>
        <Task icon={CircleDashed} title="Publish it" action={publish}>
          <p className="muted">Your storefront can then show it.</p>
        </Task>
      </ol>
    </Section>
  );
}
