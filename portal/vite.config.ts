import { defineConfig } from "vite";
import { EMBEDDED_SCRIPT } from "./hosting/paths.ts";

export default defineConfig({
  build: {
    // The Content-Security-Policy allows data: URLs for images alone.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    rolldownOptions: {
      checks: { moduleLevelDirective: false },
      input: { index: "index.html", embedded: "src/installs/embedded/main.tsx" },
      output: { entryFileNames: ({ name }) => (name === "embedded" ? EMBEDDED_SCRIPT : "assets/[name]-[hash].js") },
    },
  },
});
