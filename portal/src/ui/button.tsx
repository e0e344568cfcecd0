import { Button as BaseButton } from "@base-ui/react/button";
import { LoaderCircle, type LucideIcon } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Link } from "wouter";

interface Look {
  variant?: "primary" | "secondary" | "danger" | "quiet";
  icon?: LucideIcon;
}

type ButtonProps = Look & Omit<ComponentProps<"button">, "className"> & { pending?: boolean };

/** While `pending` or `disabled` it ignores presses, and keeps the keyboard's focus. */
export function Button({ variant = "secondary", icon: Icon, pending, children, ...props }: ButtonProps): ReactNode {
  return (
    <BaseButton {...props} className={`button ${variant}`} disabled={pending || props.disabled} focusableWhenDisabled>
      {pending ? <LoaderCircle className="spinner" /> : Icon && <Icon />}
      {children}
    </BaseButton>
  );
}

interface ButtonLinkProps extends Look {
  href: string;
  children: ReactNode;
}

export function ButtonLink({ variant = "secondary", icon: Icon, href, children }: ButtonLinkProps): ReactNode {
  return (
    <Link href={href} className={`button ${variant}`}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}
