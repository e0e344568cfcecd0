// The baseline for a cold start: it imports supabase-js, and answers without calling anything.
import { createClient } from "@supabase/supabase-js";

export default { fetch: (): Response => Response.json({ loaded: createClient.name }) };
