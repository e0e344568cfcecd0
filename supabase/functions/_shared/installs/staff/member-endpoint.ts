import type { z } from "zod";
import { userCaller } from "../../accounts/user-caller.ts";
import { type Caller, isStaff } from "../../platform/http/caller.ts";
import { type Endpoint, endpoint, type Incoming } from "../../platform/http/endpoint.ts";
import { asKnownStaff } from "./identify-staff.ts";
import { bearsIdToken, explainToStaff, staffCaller } from "./staff-caller.ts";

/** A signed-in user, or a shop's staff member inside its admin. */
export function memberCaller(incoming: Incoming): Promise<Caller> {
  return bearsIdToken(incoming.headers) ? staffCaller(incoming) : userCaller(incoming);
}

/** A function that takes either. `handle` runs again for staff who were not known, so it must admit its caller first. */
export function memberEndpoint<Body extends z.ZodType, Answer extends z.ZodObject>({
  api,
  caller = memberCaller,
  handle,
}: Omit<Endpoint<Caller, Body, Answer>, "caller"> & {
  caller?(incoming: Incoming): Caller | Promise<Caller>;
}): ReturnType<typeof endpoint> {
  return endpoint({
    api,
    caller,
    handle: (request) =>
      isStaff(request.caller)
        ? asKnownStaff(request.caller, () => handle(request)).catch(explainToStaff)
        : handle(request),
  });
}
