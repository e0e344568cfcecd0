import type { ReactNode } from "react";
import { Link } from "wouter";

export function Brand(): ReactNode {
  return (
    <Link href="/" className="brand">
      <img src="/logo.svg" alt="" width={28} height={28} />
      Kustomizer
    </Link>
  );
}
