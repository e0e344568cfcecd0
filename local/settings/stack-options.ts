import { resolve } from "node:path";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";

export interface StackOptions {
  dataDir: string;
  /** A free one by default. */
  port?: number;
  /** Settings that win over the generated ones. `process.env` is not consulted. */
  env?: Environment;
  functionProcesses?: number;
  /** How often `maintenance` runs; never by default. */
  maintenanceSeconds?: number;
  /** Seeds a demo account and its legacy shop, once. */
  demo?: boolean;
  /** Receives warnings, and the steps unless `onStep` does. */
  report?: (line: string) => void;
  /** Receives the name of each step as it begins. */
  onStep?: (name: string) => void;
  /** Abandons a start that is under way. */
  signal?: AbortSignal;
}

const DEFAULT_DATA_DIR = ".data";

export function dataDirFrom(env: Environment): string {
  return resolve(env.KUSTOMIZER_DATA_DIR || DEFAULT_DATA_DIR);
}

export function stackOptionsFrom(env: Environment): StackOptions {
  const dataDir = dataDirFrom(env);
  return {
    dataDir,
    env,
    port: wholeNumber(env, "PORT", { fallback: 54321, min: 0, max: 65535 }),
    functionProcesses: wholeNumber(env, "KUSTOMIZER_FUNCTION_PROCESSES", { fallback: 1, min: 1, max: 32 }),
    maintenanceSeconds: wholeNumber(env, "KUSTOMIZER_MAINTENANCE_SECONDS", { fallback: 60, min: 0, max: 86400 }),
    demo: dataDir === resolve(DEFAULT_DATA_DIR),
  };
}

function wholeNumber(env: Environment, name: string, range: { fallback: number; min: number; max: number }): number {
  const text = env[name]?.trim();
  if (!text) return range.fallback;
  const value = Number(text);
  if (!/^\d+$/.test(text) || value < range.min || value > range.max) {
    throw new Error(`${name} must be a whole number from ${range.min} to ${range.max}, not "${text}".`);
  }
  return value;
}
