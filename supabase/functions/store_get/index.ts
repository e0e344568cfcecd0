import { userCaller } from "../_shared/accounts/user-caller.ts";
import { storeGet } from "../_shared/api/stores.ts";
import { endpoint } from "../_shared/platform/http/endpoint.ts";
import { missingScopes } from "../_shared/shopify/scopes.ts";
import { getStore } from "../_shared/stores/get-store.ts";

export default endpoint({
  api: storeGet,
  caller: userCaller,
  async handle({ caller, body }) {
    const store = await getStore(caller, body.domain, "reader");
    return storeGet.answer.parse({
      store: { ...store, missing_scopes: store.scopes ? missingScopes(store.scopes) : [] },
    });
  },
});
