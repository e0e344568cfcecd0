import { ApiError } from "../../api/api-error.ts";
import { secretsMatch } from "../crypto/digest.ts";
import { settings } from "../settings/settings.ts";
import type { Incoming } from "./endpoint.ts";

export function finalizeCaller({ headers }: Incoming): void {
  const given = headers.get("x-shopify-oauth-finalize-secret");
  if (!given || !secretsMatch(given, settings.finalizeSecret)) throw new ApiError("INVALID_FINALIZE_SECRET");
}

export function maintenanceCaller({ headers }: Incoming): void {
  const given = headers.get("x-maintenance-secret");
  if (!given || !secretsMatch(given, settings.maintenanceSecret)) {
    throw new ApiError("AUTHENTICATION_REQUIRED", {
      message: "x-maintenance-secret does not match MAINTENANCE_SECRET.",
    });
  }
}
