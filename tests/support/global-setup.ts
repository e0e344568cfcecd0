import type { TestProject } from "vitest/node";
import type { StackInfo } from "../../local/data-directory/find-stack.ts";
import { startPrivateStack } from "./private-stack.ts";

declare module "vitest" {
  interface ProvidedContext {
    stack: StackInfo & { dataDir: string };
  }
}

/** Starts the one stack that the test files share. */
export default async function setup(project: TestProject) {
  const stack = await startPrivateStack({}, { functionProcesses: 2 });
  project.provide("stack", { ...stack.info, dataDir: stack.dataDir });
  return stack.stop;
}
