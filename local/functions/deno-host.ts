// Runs under Deno, and stands where Supabase's edge runtime does: it serves each function, unchanged, at /<name>.
import type { DeclaredFunction } from "./declared-functions.ts";

type Handler = (request: Request) => Response | Promise<Response>;

declare const Deno: {
  args: string[];
  env: { get(name: string): string | undefined };
  stdin: { readable: ReadableStream };
  exit(): never;
  serve(options: { hostname: string; port: number; onListen(address: { port: number }): void }, handler: Handler): void;
};

const declared = new Map((JSON.parse(Deno.args[0] ?? "[]") as DeclaredFunction[]).map((each) => [each.name, each]));
const loaded = new Map<string, Promise<{ fetch: Handler }>>();

async function serve(request: Request): Promise<Response> {
  const target = declared.get(new URL(request.url).pathname.split("/")[1] ?? "");
  if (!target) return platformError(404, "NOT_FOUND", "Requested function was not found");
  if (target.verifyJwt && request.method !== "OPTIONS" && !(await passesJwtCheck(request))) {
    return platformError(
      401,
      401,
      request.headers.has("authorization") ? "Invalid JWT" : "Missing authorization header",
    );
  }
  const module = await load(target).catch((error) => console.error(`${target.name} failed to load:`, error));
  if (!module) return platformError(503, "BOOT_ERROR", "Function failed to start (please check logs)");
  return module.fetch(request);
}

/** On its first request, as when hosted, so that one broken function leaves the others working. */
function load({ name, entrypoint }: DeclaredFunction): Promise<{ fetch: Handler }> {
  let module = loaded.get(name);
  if (!module) {
    module = import(entrypoint).then(({ default: exported }) => {
      if (!exported || !Object.hasOwn(exported, "fetch")) throw new Error("It must `export default { fetch }`.");
      return exported;
    });
    loaded.set(name, module);
  }
  return module;
}

/** Like the hosted check, this lets the project's bare API keys through. */
async function passesJwtCheck(request: Request): Promise<boolean> {
  const token = request.headers.get("authorization")?.replace(/^Bearer /i, "") ?? request.headers.get("apikey");
  if (!token) return false;
  const apiKeys = ["SUPABASE_PUBLISHABLE_KEYS", "SUPABASE_SECRET_KEYS"].flatMap((name) =>
    Object.values(JSON.parse(Deno.env.get(name) ?? "{}")),
  );
  if (apiKeys.includes(token)) return true;
  const { jwtVerify } = await import("jose");
  return jwtVerify(token, new TextEncoder().encode(Deno.env.get("AUTH_JWT_SECRET"))).then(
    () => true,
    () => false,
  );
}

function platformError(status: number, code: string | number, message: string): Response {
  return Response.json({ code, message }, { status });
}

Object.assign(globalThis, {
  EdgeRuntime: {
    // This process outlives every request, so the task only needs its failure logged.
    waitUntil<T>(task: Promise<T>): Promise<T> {
      task.catch((error) => console.error("A background task failed:", error));
      return task;
    },
  },
});

// Hosted functions have an isolate each. Here one's stray rejection would end them all.
addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  console.error("Unhandled rejection:", event.reason);
});

Deno.serve(
  { hostname: "127.0.0.1", port: 0, onListen: ({ port }) => console.log(JSON.stringify({ listening: port })) },
  serve,
);
await Deno.stdin.readable.pipeTo(new WritableStream());
Deno.exit();
