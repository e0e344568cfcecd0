import * as z from "zod";
import { health } from "../_shared/api/maintenance.ts";
import { rpc } from "../_shared/platform/database/rpc.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { VERSION } from "../_shared/platform/runtime/version.ts";

export default endpoint({
  api: health,
  caller: () => "anyone",
  async handle() {
    await rpc("ping", {}, z.literal(true));
    return { status: "ok" as const, version: VERSION };
  },
});
