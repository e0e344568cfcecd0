import { createClient as createSupabase } from "@supabase/supabase-js";
import { createClient } from "../../client/index.ts";
import { settings } from "../../supabase/functions/_shared/platform/settings/settings.ts";
import { UsageError } from "../errors.ts";
import { ask } from "../terminal.ts";
import type { Merchant } from "./merchant.ts";

export const PASSWORD_VARIABLE = "KUSTOMIZER_RUNBOOK_PASSWORD";

/** The owner of a real test shop, who installs in their own browser while the runbook waits. */
export async function realMerchant(
  { shop, email }: { shop: string; email: string },
  confirm: (question: string) => Promise<void>,
): Promise<Merchant> {
  const installUrl = `${settings.portalUrl}/api/shopify/install?shop=${shop}`;
  const userToken = await signIn(email);
  return {
    shop,
    api: createClient({ url: settings.supabaseUrl, credential: { userToken } }),
    async install(): Promise<void> {
      const done = await ask(
        `Open ${installUrl}\nInstall the app, link the store as ${email} if asked, and press Enter.`,
      );
      if (done === undefined) throw new Error("Nobody answered. This step needs a person at the terminal.");
    },
    allowUninstall: () =>
      confirm(`Send the uninstall webhook for ${shop}? It also ends the store's API keys and partner connections.`),
  };
}

async function signIn(email: string): Promise<string> {
  const password = process.env[PASSWORD_VARIABLE];
  if (!password) throw new UsageError(`Set ${PASSWORD_VARIABLE} to the portal password of ${email}.`);
  const options = { auth: { persistSession: false, autoRefreshToken: false } };
  const { auth } = createSupabase(settings.supabaseUrl, settings.supabaseSecretKey, options);
  const { data, error } = await auth.signInWithPassword({ email, password });
  if (error) throw new Error(`Signing in as ${email} failed: ${error.message}.`);
  return data.session.access_token;
}
