import { QueryClient, QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import stylesheet from "../../styles/index.css?url";
import { EmbeddedPage } from "./embedded-page.tsx";

const root = document.getElementById("root") as HTMLElement;

createRoot(root).render(
  <QueryClientProvider client={new QueryClient()}>
    <link rel="stylesheet" href={stylesheet} precedence="default" />
    <EmbeddedPage supabaseUrl={root.dataset.supabaseUrl ?? ""} />
  </QueryClientProvider>,
);
