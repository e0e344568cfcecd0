import type { ReactNode } from "react";
import { Brand } from "../ui/brand.tsx";
import { Footer } from "../ui/footer.tsx";
import { PageHeader } from "../ui/page-header.tsx";

interface AccountLayoutProps {
  title: string;
  description?: ReactNode;
  footer?: ReactNode;
  children?: ReactNode;
}

/** One centred card, for the pages outside the navigation. */
export function AccountLayout({ title, description, footer, children }: AccountLayoutProps): ReactNode {
  return (
    <main className="account-page">
      <Brand />
      <div className="card stack">
        <PageHeader title={title} description={description} />
        {children}
      </div>
      {footer && <p className="muted">{footer}</p>}
      <Footer />
    </main>
  );
}
