import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import { type AddressInfo, createServer as createTcpServer, type Server } from "node:net";

export const LOOPBACK = "127.0.0.1";

export interface LoopbackServer {
  origin: string;
  close(): Promise<void>;
}

/** Resolves to the port, which is a free one when 0 is asked for. */
export async function listenOnLoopback(server: Server, port = 0): Promise<number> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    const problem = code === "EADDRINUSE" ? "is already in use" : `cannot be opened (${code})`;
    throw new Error(`Port ${port} ${problem}. Free it, or set PORT to another port.`, { cause });
  }
  return (server.address() as AddressInfo).port;
}

export async function serveOnLoopback(listener: RequestListener, port = 0): Promise<LoopbackServer> {
  // Closing idle connections would race with clients that are about to reuse them.
  const server = createServer({ keepAliveTimeout: 0 }, listener);
  return {
    origin: `http://${LOOPBACK}:${await listenOnLoopback(server, port)}`,
    async close(): Promise<void> {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

/** For a program that cannot pick its own. */
export async function freePort(): Promise<number> {
  const server = createTcpServer();
  const port = await listenOnLoopback(server);
  await once(server.close(), "close");
  return port;
}
