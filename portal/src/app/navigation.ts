import { Blocks, Building2, FileText, House, type LucideIcon, Store, Users } from "lucide-react";

export const NAVIGATION: { path: string; label: string; icon: LucideIcon }[] = [
  { path: "/app/dashboard", label: "Dashboard", icon: House },
  { path: "/app/stores", label: "Stores", icon: Store },
  { path: "/app/content", label: "Content", icon: FileText },
  { path: "/app/team", label: "Team", icon: Users },
  { path: "/app/organizations", label: "Organizations", icon: Building2 },
  { path: "/app/integrations", label: "Integrations", icon: Blocks },
];
