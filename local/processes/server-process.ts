import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, writeSync } from "node:fs";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import type { Environment } from "../../supabase/functions/_shared/platform/settings/reader.ts";
import { PROJECT_ROOT } from "../project-paths.ts";

/** A child that serves HTTP on loopback. It prints `{"listening":<port>}` when ready, and exits when its stdin closes. */
export interface ServerProgram {
  name: string;
  command: readonly [string, ...string[]];
  env: Environment;
  logFile: string;
}

const RESTART_DELAY_MS = 250;

/** Keeps one such child running, and its output in a log. */
export class ServerProcess {
  /** Undefined while the child is down. */
  port: number | undefined;
  readonly #program: ServerProgram;
  #child: ChildProcess | undefined;
  #restartTimer: NodeJS.Timeout | undefined;
  #keepRunning = false;

  constructor(program: ServerProgram) {
    this.#program = program;
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  async start(): Promise<void> {
    const { name, logFile } = this.#program;
    if (!(await this.#spawn())) throw new Error(`${name} did not start. See ${logFile}.`);
    this.#keepRunning = true;
  }

  /** Kills the child as a crash would. Another takes its place shortly. */
  async kill(): Promise<void> {
    const child = this.#child;
    if (!child) return;
    this.port = undefined;
    child.kill("SIGKILL");
    await once(child, "close");
  }

  async stop(): Promise<void> {
    this.#keepRunning = false;
    clearTimeout(this.#restartTimer);
    await this.kill();
  }

  /** Resolves to whether the child came to listen. */
  #spawn(): Promise<boolean> {
    const { command, env, logFile } = this.#program;
    const log = openSync(logFile, "a", 0o600);
    // Detached, so that Ctrl+C reaches only the stack, which stops things in order.
    const child = spawn(command[0], command.slice(1), {
      cwd: PROJECT_ROOT,
      env: { PATH: process.env.PATH, HOME: process.env.HOME, NO_COLOR: "1", ...env },
      detached: true,
      stdio: ["pipe", "pipe", log],
    });
    this.#child = child;
    return new Promise((resolve) => {
      createInterface({ input: child.stdout as Readable }).on("line", (line) => {
        const port = /^\{"listening":(\d+)\}$/.exec(line)?.[1];
        if (!port) return void writeSync(log, `${line}\n`);
        this.port = Number(port);
        resolve(true);
      });
      child.on("error", (error) => writeSync(log, `${error.message}\n`));
      child.on("close", () => {
        closeSync(log);
        this.port = undefined;
        this.#child = undefined;
        if (this.#keepRunning) this.#restartTimer = setTimeout(() => this.#spawn(), RESTART_DELAY_MS);
        resolve(false);
      });
    });
  }
}
