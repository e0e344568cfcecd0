import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { throttledAnswer } from "../graphql/throttle.ts";
import type { ArmedFault } from "./faults.ts";

const STANDARD_BUCKET = 2000;
const THROTTLED_COST = 10;

interface Exchange {
  url: string;
  socket: Socket;
  /** Has the request's effect, and gives its true answer. */
  run(): Promise<Response>;
}

/** The answer that the caller gets under a fault, or null if the connection ends without one. */
export async function applyFault(armed: ArmedFault, { url, socket, run }: Exchange): Promise<Response | null> {
  const { fault } = armed;
  const effectFirst = fault.kind === "lost-answer" || ("when" in fault && fault.when === "after");
  const answer = effectFirst ? await run() : undefined;

  switch (fault.kind) {
    case "gateway-error":
      return gatewayPage(fault.status ?? 503);
    case "lost-answer":
      return gatewayPage(520);
    case "drop":
      return null;
    case "hang":
      if (!socket.destroyed) await new Promise((resolve) => socket.once("close", resolve));
      return null;
    case "delay":
      await sleep(fault.ms, undefined, { ref: false });
      return answer ?? run();
    case "hold":
      armed.held++;
      await armed.released;
      return answer ?? run();
    case "redirect":
      // Back to the same URL by default, so a caller that follows it shows in the request log.
      return new Response(null, { status: 307, headers: { location: fault.location ?? url } });
    case "rate-limit":
      return Response.json(
        { errors: "Too many requests. Reduce request rates to resume uninterrupted service." },
        { status: 429, headers: { "retry-after": (fault.retryAfter ?? 1).toFixed(1) } },
      );
    case "throttled":
      return throttledAnswer(THROTTLED_COST, {
        maximumAvailable: STANDARD_BUCKET,
        currentlyAvailable: 0,
        restoreRate: (THROTTLED_COST * 1000) / (fault.waitMs ?? 100),
      });
    case "access-denied":
      return Response.json({
        data: null,
        errors: [{ message: "Access denied", extensions: { code: "ACCESS_DENIED" } }],
      });
    case "malformed":
      return new Response('{"data":{"', { headers: { "content-type": "application/json" } });
    case "respond": {
      const init = { status: fault.status, headers: fault.headers };
      return typeof fault.body === "string" || fault.body === undefined
        ? new Response(fault.body, init)
        : Response.json(fault.body, init);
    }
  }
}

function gatewayPage(status: number): Response {
  const page = `<!DOCTYPE html><html><head><title>Error ${status}</title></head><body>Something went wrong</body></html>`;
  return new Response(page, { status, headers: { "content-type": "text/html" } });
}
