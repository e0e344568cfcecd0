import { storeTakeOver } from "../_shared/api/installs/embedded.ts";
import { staffCaller } from "../_shared/installs/staff/staff-caller.ts";
import { takeOver } from "../_shared/installs/take-store.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";

export default endpoint({
  api: storeTakeOver,
  caller: staffCaller,
  handle: ({ caller, body }) => takeOver(caller, body),
});
