import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync } from "node:fs";
import { mkdir, readFile, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { freePort, LOOPBACK } from "../network/loopback.ts";
import { runProgram } from "../processes/run-program.ts";
import { clusterName, stopLeftoverPostgres } from "./leftover-postgres.ts";
import { type PostgresRunner, postgresRunner } from "./postgres-runner.ts";
import { createRolesSql, SUPERUSER } from "./roles.ts";

export interface Postgres {
  /** Connects as `postgres`, who is no superuser, as on hosted Supabase. */
  url: string;
  stop(): Promise<void>;
  /** Starts it again after `stop`, at the same address. */
  start(): Promise<void>;
  restart(): Promise<void>;
}

interface PostgresOptions {
  directory: string;
  password: string;
  logFile: string;
}

const START_TIMEOUT_MS = 120_000;

export async function startPostgres({ directory, password, logFile }: PostgresOptions): Promise<Postgres> {
  const runner = await postgresRunner();
  if (!existsSync(directory)) await createCluster(runner, directory, password);
  const port = await freePort();
  let server: ChildProcess | undefined;

  async function start(): Promise<void> {
    if (isRunning(server)) return;
    await stopLeftoverPostgres(directory);
    server = await spawnServer(runner, directory, port, logFile);
    const deadline = Date.now() + START_TIMEOUT_MS;
    while (!(await isReady(directory))) {
      if (!isRunning(server) || Date.now() > deadline) {
        await stop();
        const lastLines = (await readFile(logFile, "utf8")).trim().split("\n").slice(-5).join("\n");
        throw new Error(`Postgres did not start. ${logFile} ends with:\n${lastLines}`);
      }
      await sleep(25);
    }
  }

  async function stop(): Promise<void> {
    if (!isRunning(server)) return;
    // SIGINT is the fast shutdown, which does not wait for clients to leave.
    server.kill("SIGINT");
    await once(server, "exit");
  }

  await start();
  return {
    url: `postgresql://postgres:${password}@${LOOPBACK}:${port}/postgres`,
    start,
    stop,
    restart: () => stop().then(start),
  };
}

/** Runs `work` on a connection of its own. */
export async function withConnection<T>(url: string, work: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = new pg.Client({ connectionString: url, ssl: false });
  await client.connect();
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

/** Builds the cluster under another name first, so that an interrupted start leaves no half of one. */
async function createCluster(runner: PostgresRunner, directory: string, password: string): Promise<void> {
  const draft = `${directory}.tmp`;
  await rm(draft, { recursive: true, force: true });
  await mkdir(draft, { mode: 0o700 });
  const { dataPath, options } = await runner.inCluster(draft);
  const access = [`--username=${SUPERUSER}`, "--auth-host=scram-sha-256", "--auth-local=reject"];
  // ICU gives the sorting and case folding of a hosted project, whichever locales this machine has.
  const locale = ["--encoding=UTF8", "--locale=C", "--locale-provider=icu", "--icu-locale=en-US"];
  await runProgram(
    "Creating the database",
    [runner.program("initdb"), "-D", dataPath, "--no-sync", ...access, ...locale],
    options,
  );
  await runProgram(
    "Creating the database roles",
    [runner.program("postgres"), "--single", "-j", "-D", dataPath, "-c", "exit_on_error=on", "postgres"],
    { ...options, input: createRolesSql(password) },
  );
  await rename(draft, directory);
}

async function spawnServer(
  runner: PostgresRunner,
  directory: string,
  port: number,
  logFile: string,
): Promise<ChildProcess> {
  const { dataPath, options } = await runner.inCluster(directory);
  const settings = {
    cluster_name: clusterName(directory),
    listen_addresses: LOOPBACK,
    port,
    unix_socket_directories: "",
    max_connections: 200,
    timezone: "UTC",
  };
  const args = ["-D", dataPath, ...Object.entries(settings).flatMap(([name, value]) => ["-c", `${name}=${value}`])];
  const log = openSync(logFile, "a", 0o600);
  // Detached, so that Ctrl+C reaches only the stack, which stops things in order.
  const server = spawn(runner.program("postgres"), args, { ...options, detached: true, stdio: ["ignore", log, log] });
  closeSync(log);
  await once(server, "spawn");
  stopWithThisProcess(server);
  return server;
}

/** A shell waits on a pipe from this process, and stops the server when that closes: even after a kill -9. */
function stopWithThisProcess(server: ChildProcess): void {
  const watcher = spawn("/bin/sh", ["-c", `read -r _; kill -INT ${server.pid}`], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  server.once("exit", () => watcher.kill("SIGKILL"));
}

function isRunning(server: ChildProcess | undefined): server is ChildProcess {
  return server?.exitCode === null && server.signalCode === null;
}

/** The same test as `pg_ctl --wait`: the eighth line of the pid file is the server's status. */
async function isReady(directory: string): Promise<boolean> {
  const pidFile = await readFile(join(directory, "postmaster.pid"), "utf8").catch(() => "");
  return pidFile.split("\n")[7]?.trim() === "ready";
}
