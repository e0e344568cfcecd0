import { join } from "node:path";

export const PROJECT_ROOT = join(import.meta.dirname, "..");
export const SUPABASE_DIR = join(PROJECT_ROOT, "supabase");
export const SCHEMAS_DIR = join(SUPABASE_DIR, "schemas");
export const MIGRATIONS_DIR = join(SUPABASE_DIR, "migrations");
export const IMPORT_MAP = join(SUPABASE_DIR, "functions", "import_map.json");
