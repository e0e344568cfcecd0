import { oauthFinalize } from "../_shared/api/installs/connect.ts";
import { claimTokenFor } from "../_shared/installs/claims.ts";
import { connectStore } from "../_shared/installs/connect-store.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { finalizeCaller } from "../_shared/platform/http/shared-secret.ts";

export default endpoint({
  api: oauthFinalize,
  caller: finalizeCaller,
  async handle({ body, trace }) {
    const claimToken = claimTokenFor(body.access_token);
    const { domain, shopify_domain, owner_email, has_claim } = await connectStore({
      source: "oauth",
      actor: { kind: "shopify" },
      shopDomain: body.shopify_domain,
      grant: body,
      domain: body.domain ?? undefined,
      ownerEmail: body.owner_email ?? undefined,
      claimToken,
    });
    trace.store = domain;
    return { domain, shopify_domain, owner_email, claim_token: has_claim ? claimToken : undefined };
  },
});
