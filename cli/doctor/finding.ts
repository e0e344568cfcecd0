export interface Finding {
  /** A problem makes the command fail, and a warning does not. */
  level: "problem" | "warning";
  message: string;
  fix: string;
}

const MAX_NAMED = 5;

export function problem(message: string, fix: string): Finding {
  return { level: "problem", message, fix };
}

export function warning(message: string, fix: string): Finding {
  return { level: "warning", message, fix };
}

export function isProblem({ level }: Finding): boolean {
  return level === "problem";
}

export function someOf(names: readonly string[]): string {
  const others = names.length - MAX_NAMED;
  return names.slice(0, MAX_NAMED).join(", ") + (others > 0 ? ` and ${others} more` : "");
}

export function showFinding({ message, fix }: Finding, indent = ""): string {
  return `${indent}${message}\n${indent}  Fix: ${fix}`;
}
