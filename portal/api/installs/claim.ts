import { ApiError, hasReason } from "../../../supabase/functions/_shared/api/api-error.ts";
import { storeClaim, storeClaimGet } from "../../../supabase/functions/_shared/api/installs/connect.ts";
import { parseJson, readBytes } from "../../../supabase/functions/_shared/platform/http/body.ts";
import { type Reply, success } from "../../../supabase/functions/_shared/platform/http/respond.ts";
import { validate } from "../../../supabase/functions/_shared/platform/http/validate.ts";
import { callFunction } from "../call-function.ts";
import { route } from "../route.ts";
import { CLAIM_COOKIE, readCookie, setCookie } from "./cookies.ts";

const choice = storeClaim.body.pick({ keep_team: true, shown: true });

/** The claim stays in its HttpOnly cookie: the page can see which shop it is for, redeem it or drop it. */
export const claim = route("shopify_claim", {
  async GET(request) {
    const headers = asUser(request);
    const claim_token = readCookie(request, CLAIM_COOKIE);
    if (!claim_token) return success({ claim: null });
    try {
      return success({ claim: await callFunction(storeClaimGet, { claim_token }, headers) });
    } catch (error) {
      if (hasReason(error, "CLAIM_NOT_FOUND", "VALIDATION_ERROR")) return withoutClaim(request, { claim: null });
      throw error;
    }
  },

  async POST(request, trace) {
    const headers = asUser(request);
    const claim_token = readCookie(request, CLAIM_COOKIE);
    if (!claim_token) {
      const message = "This browser holds no install to link. Install the app on Shopify, in this browser.";
      throw new ApiError("CLAIM_NOT_FOUND", { message });
    }
    const chosen = validate(choice, parseJson(await readBytes(request)));
    const { domain } = await callFunction(storeClaim, { claim_token, ...chosen }, headers);
    trace.store = domain;
    return withoutClaim(request, { domain });
  },

  DELETE: async (request) => withoutClaim(request, {}),
});

/** The function checks the token. Another site cannot send this header, so it also rules out forged requests. */
function asUser(request: Request): Record<string, string> {
  const authorization = request.headers.get("authorization");
  if (!authorization) throw new ApiError("AUTHENTICATION_REQUIRED");
  return { authorization };
}

function withoutClaim(request: Request, answer: object): Reply {
  return { ...success(answer), headers: [["content-type", "application/json"], setCookie(request, CLAIM_COOKIE)] };
}
