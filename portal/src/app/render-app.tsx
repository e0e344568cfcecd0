import { CSPProvider } from "@base-ui/react/csp-provider";
import { QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { queryClient } from "../backend/queries.ts";
import { Toasts } from "../ui/toast.tsx";
import { PageBoundary } from "./page-boundary.tsx";
import { surviveTranslation } from "./survive-translation.ts";

export function renderApp(app: ReactNode): void {
  surviveTranslation();
  createRoot(document.getElementById("root") as HTMLElement).render(
    <StrictMode>
      <CSPProvider disableStyleElements>
        <QueryClientProvider client={queryClient}>
          <PageBoundary>{app}</PageBoundary>
          <Toasts />
        </QueryClientProvider>
      </CSPProvider>
    </StrictMode>,
  );
}
