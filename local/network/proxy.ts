import {
  Agent,
  request as httpRequest,
  type IncomingMessage,
  type RequestOptions,
  type ServerResponse,
} from "node:http";
import { Socket } from "node:net";
import { pipeline } from "node:stream";
import { LOOPBACK } from "./loopback.ts";

const SMALL_BODY_BYTES = 4096;

type WriteDone = (error?: Error | null) => void;

/**
 * A child that refuses a large body answers and hangs up. An ordinary socket would then fail on its next write,
 * and throw away the answer that is waiting to be read.
 */
class UploadSocket extends Socket {
  override _write(chunk: unknown, encoding: BufferEncoding, done: WriteDone): void {
    super._write(chunk, encoding, () => done());
  }

  override _writev(chunks: { chunk: unknown; encoding: BufferEncoding }[], done: WriteDone): void {
    super._writev?.(chunks, () => done());
  }
}

const reusedConnections = new Agent({ keepAlive: true });

/** A large body gets a connection of its own, since one that it was refused on is of no further use. */
function connectionFor({ headers }: IncomingMessage, port: number): RequestOptions {
  const isSmall = !headers["transfer-encoding"] && Number(headers["content-length"] ?? 0) <= SMALL_BODY_BYTES;
  if (isSmall) return { agent: reusedConnections };
  return { createConnection: () => new UploadSocket().connect(port, LOOPBACK) };
}

/** Streams a request to a child's port and its answer back, holding neither in memory. */
export function proxy(
  request: IncomingMessage,
  response: ServerResponse,
  port: number | undefined,
  path: string,
): void {
  if (port === undefined) {
    answerUnavailable(response);
    return;
  }
  const { connection: _connection, expect: _expect, ...headers } = request.headers;
  const upstream = httpRequest({
    ...connectionFor(request, port),
    host: LOOPBACK,
    port,
    path,
    method: request.method,
    headers,
  });
  upstream.on("response", (answer) => {
    const { connection: _connection, "keep-alive": _keepAlive, ...headers } = answer.headers;
    response.writeHead(answer.statusCode ?? 502, headers);
    pipeline(answer, response, () => {});
  });
  upstream.on("error", () => {
    if (!response.headersSent) answerUnavailable(response);
  });
  response.on("close", () => {
    if (!response.writableFinished || !upstream.writableFinished) upstream.destroy();
    // After an early refusal the caller may still be sending, and may read nothing until it has finished.
    request.unpipe(upstream).resume();
  });
  request.pipe(upstream);
}

export function answerUnavailable(response: ServerResponse): void {
  const requestId = crypto.randomUUID();
  response.writeHead(503, {
    "content-type": "application/json",
    "access-control-allow-origin": "*",
    "retry-after": "1",
    "x-request-id": requestId,
  });
  const message = "The service is starting. Try again in a moment.";
  response.end(JSON.stringify({ ok: false, reason: "SERVICE_UNAVAILABLE", message, request_id: requestId }));
}
