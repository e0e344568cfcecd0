import { defineConfig } from "vite";
import { EMBEDDED_SCRIPT } from "./hosting/paths.ts";

export default defineConfig({
  build: {
    // The oldest browsers that docs/using-kustomizer.md names. This lowers syntax and CSS, and adds no missing function.
    target: ["chrome111", "edge111", "firefox121", "safari16.4", "ios16.4"],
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
