import { FileText, House, type LucideIcon, Store } from "lucide-react";

export const NAVIGATION: { path: string; label: string; icon: LucideIcon }[] = [
  { path: "/app/dashboard", label: "Dashboard", icon: House },
  { path: "/app/stores", label: "Stores", icon: Store },
  { path: "/app/content", label: "Content", icon: FileText },
];
