// Stands where Vercel does. A process of its own, because the routes read their settings from process.env.
import listener from "../../portal/api/listener.ts";
import { serveOnLoopback } from "../network/loopback.ts";

const { origin } = await serveOnLoopback(listener);
console.log(JSON.stringify({ listening: Number(new URL(origin).port) }));
process.stdin.on("close", () => process.exit()).resume();
