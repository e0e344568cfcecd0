import { storeGet } from "../_shared/api/stores.ts";
import { memberEndpoint } from "../_shared/installs/staff/member-endpoint.ts";
import { withMissingScopes } from "../_shared/shopify/scopes.ts";
import { getStore } from "../_shared/stores/get-store.ts";

export default memberEndpoint({
  api: storeGet,
  async handle({ caller, body }) {
    return storeGet.answer.parse({ store: withMissingScopes(await getStore(caller, body.domain, "reader")) });
  },
});
