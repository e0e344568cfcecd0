import { maintenance } from "../_shared/api/operations.ts";
import { maintenanceCaller } from "../_shared/auth/shared-secret.ts";
import { endpoint } from "../_shared/http/endpoint.ts";
import { runMaintenance } from "../_shared/maintenance/run-maintenance.ts";

export default endpoint({ api: maintenance, caller: maintenanceCaller, handle: runMaintenance });
