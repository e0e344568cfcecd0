import { ChevronLeft } from "lucide-react";
import { type ReactNode, useEffect } from "react";
import { Link } from "wouter";

interface PageHeaderProps {
  title: string;
  description?: ReactNode;
  badge?: ReactNode;
  actions?: ReactNode;
  back?: { href: string; label: string };
}

/** The page's one h1, which also names the browser's tab. */
export function PageHeader({ title, description, badge, actions, back }: PageHeaderProps): ReactNode {
  useEffect(() => {
    document.title = `${title} · Kustomizer`;
  }, [title]);

  return (
    <div className="heading">
      <div>
        {back && (
          <Link href={back.href} className="back-link">
            <ChevronLeft /> {back.label}
          </Link>
        )}
        <div className="actions">
          <h1>{title}</h1>
          {badge}
        </div>
        {description && <p className="muted">{description}</p>}
      </div>
      {actions && <div className="actions">{actions}</div>}
    </div>
  );
}
