import { CSPProvider } from "@base-ui/react/csp-provider";
import { QueryClientProvider } from "@tanstack/react-query";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { PageBoundary } from "./app/page-boundary.tsx";
import { Routes } from "./app/routes.tsx";
import { queryClient } from "./backend/queries.ts";
import { Toasts } from "./ui/toast.tsx";

createRoot(document.getElementById("root") as HTMLElement).render(
  <StrictMode>
    <CSPProvider disableStyleElements>
      <QueryClientProvider client={queryClient}>
        <PageBoundary>
          <Routes />
        </PageBoundary>
        <Toasts />
      </QueryClientProvider>
    </CSPProvider>
  </StrictMode>,
);
