import { maintenance } from "../_shared/api/maintenance.ts";
import { runMaintenance } from "../_shared/maintenance/run-maintenance.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { maintenanceCaller } from "../_shared/platform/http/shared-secret.ts";

export default endpoint({ api: maintenance, caller: maintenanceCaller, handle: runMaintenance });
