import { connect, createServer, type Socket } from "node:net";
import { LOOPBACK, listenOnLoopback } from "../local/network/loopback.ts";

/** A TCP hop that holds what the client sends, which adds that much to each round trip. Gives `url` through the hop. */
export async function startDelayProxy(url: string, delayMs: number): Promise<{ url: string } & Disposable> {
  const address = new URL(url);
  const port = Number(address.port);
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({ host: LOOPBACK, port, noDelay: true });
    client.on("data", (chunk) => setTimeout(() => upstream.write(chunk), delayMs));
    upstream.pipe(client);
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket
        .on("error", () => {})
        .on("close", () => {
          sockets.delete(socket);
          client.destroy();
          upstream.destroy();
        });
    }
  });
  address.port = String(await listenOnLoopback(server));
  return {
    url: address.href.replace(/\/$/, ""),
    [Symbol.dispose](): void {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
