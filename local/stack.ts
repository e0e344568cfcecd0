import { mkdir, rm } from "node:fs/promises";
import type { RequestListener } from "node:http";
import { join, resolve } from "node:path";
import type { Environment } from "../supabase/functions/_shared/platform/settings/reader.ts";
import { lockDataDir } from "./data-directory/data-lock.ts";
import { runningStack, type StackInfo, stackFile } from "./data-directory/find-stack.ts";
import { writePrivateJson } from "./data-directory/private-file.ts";
import { startLite } from "./database/lite.ts";
import { type Postgres, startPostgres } from "./database/postgres.ts";
import { pushMigrations } from "./database/supabase-cli.ts";
import { installSupabaseSchema } from "./database/supabase-schema.ts";
import { type FunctionServer, startFunctionPool, startFunctionServer } from "./functions/function-pool.ts";
import { scheduleMaintenance } from "./functions/maintenance-timer.ts";
import { Mailbox } from "./mailbox/mailbox.ts";
import { mailboxSite } from "./mailbox/site.ts";
import { startSmtpInbox } from "./mailbox/smtp.ts";
import { gateway } from "./network/gateway.ts";
import { serveOnLoopback } from "./network/loopback.ts";
import { answerUnavailable } from "./network/proxy.ts";
import { portalSite } from "./portal/portal-site.ts";
import { ServerProcess } from "./processes/server-process.ts";
import { type DemoAccount, seedDemo } from "./seed/demo.ts";
import { loadSecrets } from "./settings/secrets.ts";
import { defaultApiKey, requiredSetting, resolveSettings } from "./settings/settings.ts";
import type { StackOptions } from "./settings/stack-options.ts";
import { startShopify } from "./shopify/our-app/start-shopify.ts";

export interface Stack {
  /** The contents of stack.json. */
  info: StackInfo;
  dataDir: string;
  demo: DemoAccount | undefined;
  postgres: Postgres;
  functionProcesses: readonly ServerProcess[];
  /** Starts one more function process, on an origin of its own, with some settings changed. The caller closes it. */
  startFunctions(overrides: Environment): Promise<FunctionServer>;
  stop(): Promise<void>;
}

export async function startStack(options: StackOptions): Promise<Stack> {
  const { env = {}, report = () => {}, onStep = (name) => report(`${name}...`) } = options;
  const dataDir = resolve(options.dataDir);
  const log = (name: string): string => join(dataDir, "logs", `${name}.log`);
  const step = (name: string): void => {
    options.signal?.throwIfAborted();
    onStep(name);
  };
  // Whatever has started is stopped in reverse order: here if a later step fails, otherwise by `stop`.
  await using started = new AsyncDisposableStack();

  started.defer(await claimDataDir(dataDir));
  let listener: RequestListener = (_request, response) => answerUnavailable(response);
  const server = await serveOnLoopback((request, response) => listener(request, response), options.port);
  started.defer(server.close);
  const url = server.origin;
  const secrets = await loadSecrets(dataDir, env);

  step("Starting Postgres");
  const directory = join(dataDir, "postgres");
  const postgres = await startPostgres({ directory, password: secrets.databasePassword, logFile: log("postgres") });
  started.defer(postgres.stop);

  step("Applying migrations");
  await installSupabaseSchema(postgres.url);
  await pushMigrations(postgres.url);

  step("Starting Auth, the Data API, the mailbox and Shopify");
  const mailbox = new Mailbox();
  const smtp = await startSmtpInbox(mailbox);
  started.defer(smtp.close);
  const simulator = env.SHOPIFY_ORIGIN_OVERRIDE ? undefined : await startShopify({ url, dataDir, secrets, env });
  started.defer(() => simulator?.close());
  const shopifyOrigin = simulator?.origin ?? env.SHOPIFY_ORIGIN_OVERRIDE ?? "";
  const addresses = { url, databaseUrl: postgres.url, smtpUrl: smtp.url, shopifyOrigin };
  const settings = resolveSettings(secrets, addresses, env);
  const given = Object.keys(settings).filter((name) => env[name] !== undefined);
  if (given.length > 0) report(`Taken from the environment: ${given.join(", ")}`);
  const info: StackInfo = {
    url,
    db_url: postgres.url,
    publishable_key: defaultApiKey(settings, "SUPABASE_PUBLISHABLE_KEYS"),
    secret_key: defaultApiKey(settings, "SUPABASE_SECRET_KEYS"),
    env: settings,
  };
  const lite = await startLite({
    databaseUrl: postgres.url,
    apiUrl: url,
    portalUrl: settings.PORTAL_URL || url,
    jwtSecret: requiredSetting(settings, "AUTH_JWT_SECRET"),
    publishableKey: info.publishable_key,
    secretKey: info.secret_key,
    email: mailbox,
    logFile: log("api"),
  });
  started.defer(lite.close);

  step("Bundling and starting the functions");
  const functionsLog = log("functions");
  const functions = await startFunctionPool({ env: settings, logFile: functionsLog, size: options.functionProcesses });
  started.defer(functions.stop);
  const command = [process.execPath, join(import.meta.dirname, "portal", "vercel-host.ts")] as const;
  const vercel = new ServerProcess({ name: "The Vercel routes", command, env: settings, logFile: log("routes") });
  await vercel.start();
  started.defer(() => vercel.stop());
  listener = gateway({ functions, vercel, lite, mailbox: mailboxSite(mailbox), portal: portalSite(settings) });

  // The demo's shop lives in the simulator, so there is no demo without it.
  const demo = options.demo && simulator ? await seedDemo(info, dataDir, simulator) : undefined;
  if (options.maintenanceSeconds) started.defer(scheduleMaintenance(info, options.maintenanceSeconds, report));
  await writePrivateJson(stackFile(dataDir), info);
  started.defer(() => rm(stackFile(dataDir), { force: true }));

  const running = started.move();
  return {
    info,
    dataDir,
    demo,
    postgres,
    functionProcesses: functions.processes,
    startFunctions: (overrides) => startFunctionServer({ env: { ...settings, ...overrides }, logFile: functionsLog }),
    stop: () => running.disposeAsync(),
  };
}

/** Returns the function that lets go of the directory. */
async function claimDataDir(dataDir: string): Promise<() => void> {
  let unlock: (() => void) | undefined;
  try {
    await mkdir(join(dataDir, "logs"), { recursive: true, mode: 0o700 });
    unlock = lockDataDir(dataDir);
  } catch (cause) {
    throw new Error(`Cannot keep data in ${dataDir} (${(cause as Error).message}). Check KUSTOMIZER_DATA_DIR.`, {
      cause,
    });
  }
  if (!unlock) {
    const other = await runningStack(dataDir);
    throw new Error(
      `A stack is already running on ${dataDir}${other ? `, at ${other.url}` : ""}. ` +
        "Stop it, or set KUSTOMIZER_DATA_DIR and PORT to start another beside it.",
    );
  }
  // A killed stack leaves its file behind, and readers take that file to mean "ready".
  await rm(stackFile(dataDir), { force: true });
  return unlock;
}
