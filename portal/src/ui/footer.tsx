import type { ReactNode } from "react";
import { environment } from "../backend/environment.ts";
import { OutsideLink } from "./outside-link.tsx";

export function Footer({ children }: { children?: ReactNode }): ReactNode {
  const { support, privacy, terms } = environment.links;
  return (
    <footer className="footer">
      {children}
      <OutsideLink href={support}>Help</OutsideLink>
      <OutsideLink href={privacy}>Privacy</OutsideLink>
      <OutsideLink href={terms}>Terms</OutsideLink>
    </footer>
  );
}
