import { z } from "zod";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { type Finding, problem } from "./finding.ts";
import { probe } from "./probe.ts";

const authSettings = z.object({ mailer_autoconfirm: z.boolean() });

export async function checkEmailConfirmation(): Promise<Finding[]> {
  const headers = { apikey: settings.supabasePublishableKey };
  const { status, json } = await probe(`${settings.supabaseUrl}/auth/v1/settings`, { headers });
  const { data } = authSettings.safeParse(json);
  if (!data) return [problem(`Auth answered ${status}.`, "Check SUPABASE_URL and SUPABASE_PUBLISHABLE_KEYS.")];
  if (!data.mailer_autoconfirm) return [];
  return [
    problem(
      "Email confirmation is off, so anyone can sign up with an owner's address and take their stores.",
      'Turn on "Confirm email" in the Supabase dashboard, under Authentication.',
    ),
  ];
}
