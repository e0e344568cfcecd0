// Runs the example on loopback. Typed commands stand in for the partner's own dashboard.
import { createInterface } from "node:readline";
import { serve } from "@hono/node-server";
import { ExamplePartner } from "./partner.ts";

const USAGE = "Type connect, status or disconnect, and a shop such as brand.myshopify.com.";

const { env } = process;
if (!env.PARTNER_SECRET) {
  console.error("Set PARTNER_SECRET to the secret that `kustomizer partner add` printed.");
  process.exit(2);
}
const partner = new ExamplePartner({
  kustomizerUrl: env.KUSTOMIZER_URL ?? "http://127.0.0.1:54321",
  partnerId: env.PARTNER_ID ?? "example",
  secret: env.PARTNER_SECRET,
  auth: env.PARTNER_AUTH === "hmac" ? "hmac" : "secret",
  connect: env.PARTNER_CONNECT === "token" ? "token" : "nonce",
});

async function logged(request: Request): Promise<Response> {
  const response = await partner.app.fetch(request);
  console.log(`Kustomizer called ${new URL(request.url).pathname}: ${response.status}`);
  return response;
}

serve({ fetch: logged, hostname: "127.0.0.1", port: Number(env.PARTNER_PORT ?? 4100) }, ({ port }) =>
  console.log(`Listening at http://127.0.0.1:${port}. ${USAGE}`),
);

for await (const line of createInterface({ input: process.stdin })) {
  const [command, shop] = line.trim().split(/\s+/);
  const isKnown = command === "connect" || command === "status" || command === "disconnect";
  console.log(isKnown && shop ? await partner[command](shop).catch(String) : USAGE);
}
