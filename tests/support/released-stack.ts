import { mkdtempDisposable } from "node:fs/promises";
import type { RequestListener } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startLite } from "../../local/database/lite.ts";
import { startFunctionPool, startFunctionServer } from "../../local/functions/function-pool.ts";
import { Mailbox } from "../../local/mailbox/mailbox.ts";
import { mailboxSite } from "../../local/mailbox/site.ts";
import { startSmtpInbox } from "../../local/mailbox/smtp.ts";
import { gateway } from "../../local/network/gateway.ts";
import { serveOnLoopback } from "../../local/network/loopback.ts";
import { loadSecrets } from "../../local/settings/secrets.ts";
import { defaultApiKey, resolveSettings } from "../../local/settings/settings.ts";
import { SimulatorControl } from "../../local/shopify/control-client.ts";
import { startShopify } from "../../local/shopify/our-app/start-shopify.ts";
import { unpackFunctions } from "../../scripts/release/function-bundle.ts";
import type { Release } from "../../scripts/release/records.ts";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { restore } from "../releases/restore.ts";
import { connect } from "./database.ts";
import type { PrivateStack } from "./private-stack.ts";

/** Runs `work` against a release as it was: its functions, on its migrations. It has no portal and no Vercel routes. */
export async function withReleasedStack<T>(
  release: Release,
  given: Environment,
  work: (stack: Pick<PrivateStack, "info" | "sql" | "pool" | "shopify" | "startFunctions">) => Promise<T>,
) {
  await using directory = await mkdtempDisposable(join(tmpdir(), "kustomizer-test-"));
  const dataDir = directory.path;
  return await restore(release, dataDir, async ({ host, port }) => {
    await using running = new AsyncDisposableStack();
    let listener: RequestListener;
    const { origin: url, close } = await serveOnLoopback((request, response) => listener(request, response));
    running.defer(close);
    const secrets = await loadSecrets(dataDir, given);
    const databaseUrl = `postgresql://postgres:${secrets.databasePassword}@${host}:${port}/postgres`;
    const mailbox = new Mailbox();
    const smtp = await startSmtpInbox(mailbox);
    running.defer(smtp.close);
    const simulator = await startShopify({ url, dataDir, secrets, env: given });
    running.defer(() => simulator.close());

    const env = resolveSettings(
      secrets,
      { url, databaseUrl, smtpUrl: smtp.url, shopifyOrigin: simulator.origin },
      given,
    );
    const publishableKey = defaultApiKey(env, "SUPABASE_PUBLISHABLE_KEYS");
    const secretKey = defaultApiKey(env, "SUPABASE_SECRET_KEYS");
    const logFile = join(dataDir, "released.log");
    const auth = { apiUrl: url, portalUrl: url, jwtSecret: env.AUTH_JWT_SECRET, publishableKey, secretKey };
    const lite = await startLite({ ...auth, databaseUrl, email: mailbox, logFile });
    running.defer(lite.close);
    const unpacked = await unpackFunctions(release.functions, join(dataDir, "functions"));
    const functions = await startFunctionPool({ functions: unpacked, env, logFile });
    running.defer(functions.stop);
    listener = gateway({ functions, lite, mailbox: mailboxSite(mailbox), vercel: undefined, portal: lite });

    const { sql, pool } = connect(databaseUrl);
    running.defer(() => pool.end());
    const info = { url, db_url: databaseUrl, publishable_key: publishableKey, secret_key: secretKey, env };
    const startFunctions = (overrides: Environment) =>
      startFunctionServer({ functions: unpacked, env: { ...env, ...overrides }, logFile });
    return await work({ info, sql, pool, startFunctions, shopify: new SimulatorControl(simulator.origin) });
  });
}
