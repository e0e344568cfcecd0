import { z } from "zod";
import { health } from "../_shared/api/operations.ts";
import { rpc } from "../_shared/database/rpc.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { VERSION } from "../_shared/runtime/version.ts";

export default endpoint({
  api: health,
  caller: () => "anyone",
  async handle() {
    await rpc("ping", {}, z.literal(true));
    return { status: "ok" as const, version: VERSION };
  },
});
