// Serves /api/partner/{id}/{action} in the partner protocol's format, which is not that of the other functions.
import { ApiError, invalidFields } from "../_shared/api/api-error.ts";
import { connect, disconnect, status, verify } from "../_shared/partners/actions.ts";
import { authenticatePartner } from "../_shared/partners/authenticate.ts";
import { PARTNER_FUNCTION, problem, readPartnerBody } from "../_shared/partners/wire.ts";
import { parseJson } from "../_shared/platform/http/body.ts";
import { type Reply, respond } from "../_shared/platform/http/respond.ts";
import type { Trace } from "../_shared/platform/http/trace.ts";
import { settings } from "../_shared/platform/settings/settings.ts";

const ACTIONS = new Map(Object.entries({ connect, verify, disconnect, status }));

async function serve(request: Request, trace: Trace): Promise<Reply> {
  const { pathname, searchParams } = new URL(request.url);
  const [, id = "", name = ""] = /^\/[^/]+\/([^/]+)\/([^/]+)\/?$/.exec(pathname) ?? [];
  const action = ACTIONS.get(name);
  if (!action) {
    throw invalidFields([{ field: "path", message: `must be /api/partner/{id}/${[...ACTIONS.keys()].join("|")}` }]);
  }
  const allow = action === status ? "GET" : "POST";
  if (request.method !== allow) throw new ApiError("METHOD_NOT_ALLOWED", { headers: { allow } });

  const bytes = await readPartnerBody(request);
  const partner = await authenticatePartner(id, request.headers, bytes);
  const answer = await action({
    partner,
    caller: { identity: { kind: "partner_app", slug: partner.slug }, trace },
    input: allow === "GET" ? Object.fromEntries(searchParams) : parseJson(bytes),
  });
  return { status: 200, headers: { "content-type": "application/json" }, body: JSON.stringify(answer) };
}

export default {
  fetch: (request: Request): Promise<Response> =>
    respond(PARTNER_FUNCTION, (trace) =>
      serve(request, trace).catch((error) => problem(error, trace, settings.portalUrl)),
    ),
};
