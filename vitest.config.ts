import { defineConfig } from "vitest/config";

const withoutStack = ["tests/unit/**/*.test.ts", "tests/simulator/**/*.test.ts"];

export default defineConfig({
  test: {
    maxWorkers: 2,
    // Generous, so that only a hang fails on a busy machine.
    testTimeout: 120_000,
    hookTimeout: 180_000,
    teardownTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
    projects: [
      { extends: true, test: { name: "unit", include: withoutStack } },
      {
        extends: true,
        test: {
          name: "stack",
          include: ["tests/**/*.test.ts"],
          exclude: withoutStack,
          globalSetup: "tests/support/global-setup.ts",
        },
      },
    ],
  },
});
