import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

interface TaskProps {
  icon: LucideIcon;
  title: string;
  isDone?: boolean;
  action?: ReactNode;
  children?: ReactNode;
}

/** Something to do, in a list with the class `tasks`. */
export function Task({ icon: Icon, title, isDone, action, children }: TaskProps): ReactNode {
  return (
    <li data-done={isDone}>
      <Icon />
      <div>
        <h3>
          {title}
          {isDone && <span className="visually-hidden"> (done)</span>}
        </h3>
        {children}
      </div>
      {action}
    </li>
  );
}
